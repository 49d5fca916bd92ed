export interface Example {
  readonly name: string;
  readonly ciphertext: string;
  readonly secret: string;
}

/** Each that is named after a tool was written by that tool. */
export const EXAMPLES: readonly Example[] = [
  {
    name: 'OpenSSL',
    ciphertext:
      'U2FsdGVkX188vth2po+l10a8g5iooIJg46zAbqAZE3GCCqpI87meiSr2lj4+bMWq\n' +
      'ioYuED+Ujg9neiCy+XnvSvO37P1agTcQP5FqaG04asWMbGJyZ2B4ReGqnJ2PPKXJ\n' +
      'oAuhfhCHcKlxQvUcmZDPEz1+Ga2dmnjxrCkDbgTfo0JcQSdRYU8saA==\n',
    secret: 'correct horse',
  },
  {
    name: 'CryptoJS',
    ciphertext:
      'U2FsdGVkX18MbgW6D1TvQLaSo2EcVn5ymSGBXzD+ZkG8VmLdrtzyuAHhmbyCQRr/31umvXAStTdOlivAeDr4o3RghY2mn1BN' +
      'FIsZrigrrzsEWRRZZOchl9IPj4Mc/jhk',
    secret: 'correct horse',
  },
  {
    name: 'SJCL',
    ciphertext:
      '{"iv":"50SsSYICgKUMhlWYnoXf7A==","v":1,"iter":10000,"ks":128,"ts":64,"mode":"ccm","adata":"","ci' +
      'pher":"aes","salt":"Sso19hnqNGk=","ct":"OQ6AKR9E3F9gWnl9zypsPp650j4IUuFkAywHGK3oC2/WLem27qLS+FeG' +
      'NB/Vit/pEzdM"}',
    secret: 'correct horse',
  },
  {
    name: 'iv:ciphertext',
    ciphertext: '1a2be362a32b5bd115f2e19a91409ceb:8a0f2efa9399f29f4eae4b157df430f5eef73dd9d3a9082ce6da5e35df2592e6',
    secret: '83ca68be6227af2feb15f227485ed18a',
  },
];
