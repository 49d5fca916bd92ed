export const EXAMPLE_PASSWORD = 'correct horse';

/** Each was written by the tool that it is named after. */
export const EXAMPLES: Readonly<Record<string, string>> = {
  OpenSSL:
    'U2FsdGVkX188vth2po+l10a8g5iooIJg46zAbqAZE3GCCqpI87meiSr2lj4+bMWq\n' +
    'ioYuED+Ujg9neiCy+XnvSvO37P1agTcQP5FqaG04asWMbGJyZ2B4ReGqnJ2PPKXJ\n' +
    'oAuhfhCHcKlxQvUcmZDPEz1+Ga2dmnjxrCkDbgTfo0JcQSdRYU8saA==\n',
  CryptoJS:
    'U2FsdGVkX18MbgW6D1TvQLaSo2EcVn5ymSGBXzD+ZkG8VmLdrtzyuAHhmbyCQRr/31umvXAStTdOlivAeDr4o3RghY2mn1BN' +
    'FIsZrigrrzsEWRRZZOchl9IPj4Mc/jhk',
  SJCL:
    '{"iv":"50SsSYICgKUMhlWYnoXf7A==","v":1,"iter":10000,"ks":128,"ts":64,"mode":"ccm","adata":"","ci' +
    'pher":"aes","salt":"Sso19hnqNGk=","ct":"OQ6AKR9E3F9gWnl9zypsPp650j4IUuFkAywHGK3oC2/WLem27qLS+FeG' +
    'NB/Vit/pEzdM"}',
};
