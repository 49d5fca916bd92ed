require('./use.cjs')(require('cipherloom'), require('cipherloom/node'), require('cipherloom/node-crypto'));
