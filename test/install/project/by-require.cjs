require('./scenario.cjs')(require('cipherloom')).then(console.log);
