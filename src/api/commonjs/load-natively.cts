const Module = process.getBuiltinModule('node:module');
const path = process.getBuiltinModule('node:path');

/**
 * Requires one of our ES modules past any hook on `require`. jscodeshift installs one that has Babel turn
 * every file into CommonJS, node_modules included, which `import.meta` does not survive.
 */
module.exports = function loadNatively(name: string): object {
  const file = path.join(__dirname, `${name}.entry.mjs`);
  const entry = new Module(file) as NodeJS.Module & { _compile(text: string, file: string, format: string): void };
  entry._compile(`export * from './${name}.js';`, file, 'module');
  return entry.exports;
};
