module.require('./compile-hooks.cjs').preload();
