module.exports = module.require('./compile-hooks.cjs').resolver;
