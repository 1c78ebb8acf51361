// jest looks for a preset under this name, and before version 28 it does not read `exports`.
module.exports = module.require('../dist/compile-hooks.cjs').preset();
