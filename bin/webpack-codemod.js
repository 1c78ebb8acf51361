#!/usr/bin/env node
// CommonJS, because Node takes longer to start an ES module.
module.require('../dist/launch.cjs').launch(process.argv.slice(2));
