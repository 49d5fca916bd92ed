test('gives the answers of crypto-js', () => {
  expect(require('crypto-js/aes')).toBe(require('crypto-js').AES);
  expect(require('./answers.cjs')(require('crypto-js'))).toBe(process.env.ANSWERS);
});
