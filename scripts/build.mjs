// Bundles the command and the library into dist/. Every file lands directly in dist/, so code
// in any chunk can find a sibling with `new URL('./preload.cjs', import.meta.url)`.
import { isAscii } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const root = path.resolve(import.meta.dirname, '..');
const dist = path.join(root, 'dist');
const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));

const ENTRIES = {
  cli: 'src/cli/main.ts',
  index: 'src/api/index.ts',
  runtime: 'src/api/runtime.ts',
  'jscodeshift-transform': 'src/api/jscodeshift.ts',
  'compile-thread': 'src/compile/thread/main.ts',
  'compile-import-hooks': 'src/compile/hooks/import-hooks.ts',
  'exec-hook': 'src/api/exec/hook.ts',
  'verify-config': 'src/verify/probe/build-config.ts',
  'verify-load': 'src/verify/probe/load-bundle.ts',
};

/** Nearly every run needs these, and Node loads one file much faster than it resolves many. */
const BUNDLED = [
  '@babel/parser',
  'commander',
  'diff',
  'ignore',
  'json5',
  'magic-string',
  'picocolors',
  'picomatch',
  'semver',
];

function licensesOf(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const file = fs.readdirSync(path.resolve(root, folder)).find((name) => /^licen[sc]e/i.test(name));
    return `${folder.replace(/^.*node_modules\//, '')}\n\n${fs.readFileSync(path.resolve(root, folder, file), 'utf8')}`;
  });
}

const quickStart = {
  name: 'quick-start',
  setup({ onLoad, onResolve }) {
    // The engine reads JSON faster than the same data as code.
    onLoad({ filter: /(generated[\\/].*|releases)\.json$/ }, ({ path: file }) => ({
      contents: `export default JSON.parse(${JSON.stringify(fs.readFileSync(file, 'utf8'))});`,
    }));
    // Else each of a hundred importers makes its own copy of the module. Only default imports of these two work.
    onResolve({ filter: /^node:(path|fs)$/ }, ({ path: name, namespace, importer }) =>
      namespace === 'file' && !importer.includes('node_modules') ? { path: name, namespace: 'shared' } : undefined,
    );
    // commander loads this for subcommands that are programs of their own, and we have none.
    onResolve({ filter: /^node:child_process$/ }, ({ path: name, importer }) =>
      /node_modules.commander./.test(importer) ? { path: name, namespace: 'unused' } : undefined,
    );
    onLoad({ filter: /^/, namespace: 'unused' }, () => ({ contents: '' }));
    onLoad({ filter: /^/, namespace: 'shared' }, ({ path: name }) => ({
      contents: `export default require('${name}');`,
    }));
  },
};

const bundle = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  mainFields: ['module', 'main'],
  external: Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
  logLevel: 'warning',
};

fs.rmSync(dist, { recursive: true, force: true });
const { metafile } = await build({
  ...bundle,
  entryPoints: ENTRIES,
  outdir: dist,
  splitting: true,
  format: 'esm',
  // The bundled CommonJS packages require Node's own modules.
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module';\nconst require = __createRequire(import.meta.url);",
  },
  metafile: true,
});
// The command line once more as a single script, the only form whose bytecode Node 20 can keep.
await build({
  ...bundle,
  entryPoints: ['src/cli/launch/program.ts'],
  outfile: path.join(dist, 'program.cjs'),
  format: 'cjs',
  // The launcher gives these two commands to the ES modules.
  external: [...bundle.external, '../actions/run.js', '../actions/exec.js'],
  plugins: [quickStart],
  minifyWhitespace: !process.env.WEBPACK_CODEMOD_DEBUG,
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': '__fileUrl', 'import.meta.dirname': '__dirname' },
  banner: { js: "'use strict';\nconst __fileUrl = require('node:url').pathToFileURL(__filename).href;" },
});
if (!isAscii(fs.readFileSync(path.join(dist, 'program.cjs'))) && !process.env.WEBPACK_CODEMOD_DEBUG)
  throw new Error('The launcher reads program.cjs as ASCII. Escape the other characters in regular expressions.');
// jest and `node --require` load the hooks that compile, and cannot wait for an ES module.
await build({
  ...bundle,
  entryPoints: ['src/compile/hooks/index.ts'],
  outfile: path.join(dist, 'compile-hooks.cjs'),
  format: 'cjs',
  define: { 'import.meta.dirname': '__dirname' },
});
// Files that only `require` loads: one for `node --require`, the entries for CommonJS, and the launcher.
await build({
  absWorkingDir: root,
  entryPoints: [
    'src/api/exec/preload.cts',
    'src/api/commonjs/*.cts',
    'src/compile/entries/*.cts',
    'src/cli/launch/*.cts',
  ],
  entryNames: '[name]',
  outExtension: { '.js': '.cjs' },
  outdir: dist,
  format: 'cjs',
  platform: 'node',
  target: 'node20.19',
});
// This one runs inside the project's build, on whichever Node that has.
await build({
  ...bundle,
  entryPoints: ['src/verify/probe/main.ts'],
  outfile: path.join(dist, 'verify-probe.cjs'),
  format: 'cjs',
  target: 'node8',
});
fs.writeFileSync(path.join(dist, 'THIRD-PARTY-LICENSES.txt'), licensesOf(Object.keys(metafile.inputs)).join('\n\n'));
// A run leaves its bytecode behind, so the first migration from a checkout is nearly as quick as the next.
spawnSync(process.execPath, ['bin/webpack-codemod.js', 'migrate', 'examples/webpack-4-app', '--dry-run'], {
  cwd: root,
});
