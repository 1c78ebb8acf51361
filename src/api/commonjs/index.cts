module.exports = module.require('./load-natively.cjs')('index');
