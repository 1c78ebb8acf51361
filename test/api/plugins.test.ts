import HtmlWebpackPlugin from 'html-webpack-plugin';
import { expect, test } from 'vitest';
import webpack from 'webpack';
import {
  applyCodemod,
  deletePlugin,
  findPlugins,
  insertBeforePlugin,
  insertPlugin,
  isKnown,
  setPluginOption,
  transformSource,
  unsetPluginOption,
} from '../../src/api/index.js';

const codemod = (config, { imports }) => {
  setPluginOption(config, { plugin: 'html-webpack-plugin' }, 'meta.robots', 'none');
  unsetPluginOption(config, { plugin: 'HtmlWebpackPlugin' }, 'hash');
  setPluginOption(config, { plugin: 'ProgressPlugin' }, 'profile', true);
  deletePlugin(config, { plugin: 'DefinePlugin' });
  insertBeforePlugin(config, { plugin: 'html-webpack-plugin' }, new (imports('webpack', 'BannerPlugin'))('a'));
  insertPlugin(config, new (imports('webpack', 'IgnorePlugin'))({ resourceRegExp: /a/ }));
};

test('changes the plugins in source, once', () => {
  const source = (plugins: string[]) =>
    `const Page = require('html-webpack-plugin');\nconst webpack = require('webpack');\n\nmodule.exports = {\n  plugins: [\n${plugins.map((plugin) => `    ${plugin},\n`).join('')}  ],\n};\n`;
  const after = source([
    "new webpack.BannerPlugin('a')",
    "new Page({ title: 'Shop', meta: { robots: 'none' } })",
    'new webpack.ProgressPlugin({ profile: true })',
    'new webpack.IgnorePlugin({ resourceRegExp: /a/ })',
  ]);
  const before = source([
    "new Page({ title: 'Shop', hash: true })",
    'process.env.A && new webpack.DefinePlugin({})',
    'new webpack.ProgressPlugin()',
  ]);
  expect(transformSource(before, codemod)).toBe(after);
  expect(transformSource(after, codemod)).toBe(after);
});

test('changes those of a live config in the same way', () => {
  const config = {
    plugins: [
      new HtmlWebpackPlugin({ title: 'Shop', hash: true }),
      false,
      new webpack.DefinePlugin({}),
      new webpack.ProgressPlugin(),
    ],
  } as webpack.Configuration;
  applyCodemod(applyCodemod(config, codemod), codemod);
  expect(findPlugins(config)).toMatchObject([
    { options: { banner: 'a' } },
    { options: { title: 'Shop', hash: false, meta: { robots: 'none' } } },
    { profile: true },
    { options: { resourceRegExp: /a/ } },
  ]);
  expect(findPlugins(config, { plugin: webpack.ProgressPlugin })).toHaveLength(1);
});

const withPlugins = (list: string) =>
  `const icons = require('icons');\nconst webpack = require('webpack');\n\nmodule.exports = { plugins: [${list}], a: [icons, webpack] };\n`;

test.each([
  [
    'pushes a plugin once',
    "new webpack.BannerPlugin('b')",
    "new webpack.BannerPlugin('b'), new webpack.BannerPlugin('a')",
    (config, { imports }) => config.plugins.push(new (imports('webpack', 'BannerPlugin'))('a')),
  ],
  [
    'answers instanceof for an imported class',
    "new webpack.ProgressPlugin(), new webpack.BannerPlugin('a')",
    'new webpack.ProgressPlugin()',
    (config, { imports }) => {
      config.plugins = config.plugins.filter((plugin) => !(plugin instanceof imports('webpack', 'BannerPlugin')));
    },
  ],
  [
    'knows a plugin that is written with new',
    'icons(), new webpack.ProgressPlugin()',
    'icons()',
    (config) => {
      config.plugins = config.plugins.filter(
        (plugin) => !(isKnown(plugin) && plugin.constructor.name === 'ProgressPlugin'),
      );
    },
  ],
])('%s', (_, before, after, change) => {
  expect(transformSource(withPlugins(before), change)).toBe(withPlugins(after));
  expect(transformSource(withPlugins(after), change)).toBe(withPlugins(after));
});
