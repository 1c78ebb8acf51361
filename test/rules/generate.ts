// Configs with every kind of condition, nesting and loader form that webpack accepts.
import type { Random } from '../support/random.js';

export const RESOURCES = [
  ...['src/a.js', 'src/a.css', 'src/a.module.css', 'src/a.css?raw', 'src/icons/a.svg', 'src/a.svg?url#top'],
  ...['src-old/b.js', 'node_modules/x/c.js', 'node_modules/x/c.css?inline'],
];

export function generateConfig({ pick, chance, oneOf, some }: Random, major: number): string {
  let count = 0;
  const list = (least: number, most: number, make: () => string) => `[${some(least, most, make).join(', ')}]`;
  const object = (...fields: (string | false)[]) => `{ ${fields.filter(Boolean).join(', ')} }`;
  const branch = () => pick('process.env.A', "process.env.A === 'one'", '!process.env.B', 'process.env.C');
  const varying = (make: () => string) => (chance(8) ? `(${branch()} ? ${make()} : ${make()})` : make());

  const onPath = () =>
    pick(
      ...[
        '/\\.js$/',
        '/\\.css$/',
        '/\\.(css|svg)$/i',
        '/\\.module\\./',
        '/node_modules/',
        '/a\\./',
        '/\\.svg(\\?.*)?$/',
      ],
      ...["path.join(__dirname, 'src')", "path.resolve(__dirname, 'src/icons')", '`${__dirname}/src/`', "'src'"],
      ...["(file) => file.endsWith('.js')", '(file) => !/node_modules/.test(file)', "new RegExp('\\\\.' + 'css')"],
      "(file) => path.basename(file).startsWith('a.')",
    );
  const onQuery = () => pick('/raw/', '/url|inline/', "'?raw'", '/^$/', "(query) => query.includes('l')");
  const condition = (leaf: () => string, depth = 0): string => {
    const inner = () => condition(leaf, depth + 1);
    if (depth > 1 || chance(70)) return varying(leaf);
    return oneOf(
      () => list(1, 3, inner),
      () => object(`and: ${list(1, 2, inner)}`),
      () => object(`or: ${list(1, 2, inner)}`, chance(30) && `not: ${list(1, 1, inner)}`),
      () => object(`not: ${major < 5 ? list(1, 2, inner) : inner()}`),
      () => (major < 5 ? object(`test: ${inner()}`, `${pick('include', 'exclude')}: ${inner()}`) : inner()),
    );
  };

  const name = () => `l${(count += 1)}-loader`;
  const item = () =>
    varying(() =>
      oneOf(
        () => `'${name()}'`,
        () => `'${name()}?a=b'`,
        () => `{ loader: '${name()}', options: { a: 1 } }`,
      ),
    );
  const optional = (make: () => string) => {
    if (!chance(15)) return make();
    return major >= 5 && chance(50) ? `${branch()} && ${make()}` : `...(${branch()} ? [${make()}] : [])`;
  };
  const loaders = () =>
    oneOf(
      () => `use: ${item()}`,
      () => `use: ${list(0, 3, () => optional(item))}`,
      () => `loader: '${name()}'${chance(30) ? ', options: {}' : ''}`,
      () => `use: ({ resource }) => (resource.includes('src') ? ${list(0, 2, item)} : [${item()}])`,
      () => (major < 5 ? `loader: '${name()}!${name()}?a'` : `use: [${item()}]`),
      () => `${major < 5 ? 'loaders' : 'use'}: ${list(1, 2, item)}`,
    );
  const rule = (depth: number): string => {
    const hasLoaders = chance(75);
    const children = (key: string) =>
      depth < 2 && chance(20) && `${key}: ${list(1, 3, () => optional(() => rule(depth + 1)))}`;
    const parts = ['test', 'include', 'exclude'].map(
      (key, at) => chance(at === 0 ? 70 : 20) && `${key}: ${condition(onPath)}`,
    );
    return object(
      ...(chance(15) ? [`${pick('resource', major < 5 ? 'resource' : 'realResource')}: ${condition(onPath)}`] : parts),
      chance(15) && `resourceQuery: ${condition(onQuery)}`,
      chance(10) && `issuer: ${condition(onPath)}`,
      major >= 5 && chance(6) && `resourceFragment: ${pick('/top/', "''", '{ not: /top/ }')}`,
      major >= 5 && chance(6) && `glob: ${pick("'**/*.css'", "'src/**'", "['*.{js,svg}', '!**/node_modules/**']")}`,
      major >= 5 && chance(4) && pick("scheme: 'data'", 'mimetype: /svg/', "with: { type: 'css' }"),
      hasLoaders && loaders(),
      hasLoaders && chance(20) && `enforce: ${varying(() => pick("'pre'", "'post'"))}`,
      chance(20) && `type: ${varying(() => pick("'json'", "'javascript/auto'"))}`,
      children('oneOf'),
      children('rules'),
    );
  };
  const rules = some(1, 5, () => `${optional(() => rule(0))},`);
  return ["const path = require('path');", 'module.exports = { module: { rules: [', ...rules, '] } };'].join('\n');
}
