// Drafts of chains, and of configs that a host makes.
import { expect, test } from 'vitest';
import { chain, firstUseItem, transformSource } from '../../src/api/index.js';

const next = (body: string) => `module.exports = {\n  webpack(config) {\n${body}    return config;\n  },\n};\n`;
const inNext = (body: string, codemod) => transformSource(next(body), codemod, { path: '/app/next.config.js' });
const chained = (body: string) =>
  `const Config = require('webpack-chain');\nconst Html = require('html-webpack-plugin');\nconst config = new Config();\n${body}\nmodule.exports = config.toConfig();\n`;

test("the query functions find what a hook adds among the host's rules", () => {
  const push = (options: string) =>
    `    config.module.rules.push({ use: [{ loader: 'a-loader', options: { ${options} } }] });\n`;
  const codemod = (config) => void (firstUseItem(config, { loader: 'a-loader' }).options.b = 2);
  expect(inNext(push('a: 1'), codemod)).toBe(next(push('a: 1, b: 2')));
});

test.each([
  (config) => void (config.resolve.fallback = { ...config.resolve.fallback, fs: false }),
  (config) => void ((config.resolve.fallback ??= {}).fs = false),
])('an object that the host may lack keeps what the host has in it (%#)', (codemod) => {
  expect(inNext('', codemod)).toBe(next('    config.resolve.fallback = { ...config.resolve.fallback, fs: false };\n'));
});

test("a rule of the host's is not mistaken for a new one", () => {
  const codemod = (config) => void chain(config).module.rule('.css').use('sass').loader('sass-loader');
  expect(() => inNext('', codemod)).toThrow('the rules of Next.js itself cannot be seen');
});

test('parts answer to the names that the source gives them, and new ones keep theirs', () => {
  const before = [
    "config.module.rule('js').use('babel').loader('babel-loader');",
    "config.plugin('page').use(Html, [{ title: 'a' }]);",
  ];
  const after = [
    "config.module.rule('js').use('workers').loader('thread-loader').end().use('babel').loader('babel-loader');",
    "config.plugin('page').use(Html, [{ title: 'b' }]);",
  ];
  const codemod = (config) => {
    chain(config).module.rule('js').use('workers').loader('thread-loader').before('babel');
    chain(config)
      .plugin('page')
      .tap(([options]) => [{ ...options, title: 'b' }]);
  };
  expect(transformSource(chained(before.join('\n')), codemod)).toBe(chained(after.join('\n')));
});
