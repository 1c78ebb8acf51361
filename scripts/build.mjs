// Bundles the command and the library into dist/. Every file lands directly in dist/, so code
// in any chunk can find a sibling with `new URL('./preload.cjs', import.meta.url)`.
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
  'exec-hook': 'src/api/exec/hook.ts',
  'verify-child': 'src/migrate/verify/child.ts',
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

fs.rmSync(dist, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: Object.fromEntries(Object.entries(ENTRIES).filter(([, file]) => fs.existsSync(path.join(root, file)))),
  outdir: dist,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  mainFields: ['module', 'main'],
  external: Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
  // The bundled CommonJS packages require Node's own modules.
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module';\nconst require = __createRequire(import.meta.url);",
  },
  metafile: true,
  logLevel: 'warning',
});
// Files that only `require` loads: one for `node --require`, and the entries for CommonJS.
await build({
  absWorkingDir: root,
  entryPoints: ['src/api/exec/preload.cts', 'src/api/commonjs/*.cts'],
  entryNames: '[name]',
  outExtension: { '.js': '.cjs' },
  outdir: dist,
  format: 'cjs',
  platform: 'node',
  target: 'node20.19',
});
fs.writeFileSync(path.join(dist, 'THIRD-PARTY-LICENSES.txt'), licensesOf(Object.keys(metafile.inputs)).join('\n\n'));
