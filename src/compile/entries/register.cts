module.require('./compile-hooks.cjs').register();
