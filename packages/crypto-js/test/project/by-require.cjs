const CryptoJS = require('crypto-js');

const subpaths = [require('crypto-js/aes'), require('crypto-js/aes.js'), require('crypto-js/core').AES];
if (subpaths.some((AES) => AES !== CryptoJS.AES)) throw new Error('A subpath has a state of its own');

console.log(require('./answers.cjs')(CryptoJS));
