#!/usr/bin/env node
import module from 'node:module';

// Node 22.1 and later. The import is dynamic so that the cache is on before the bundle compiles.
module.enableCompileCache?.();
const { main } = await import('../dist/cli.js');
await main(process.argv.slice(2));
