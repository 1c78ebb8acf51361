import fc from 'fast-check';
import webpack from 'webpack';
import WebpackChain from 'webpack-chain';
import { describe, expect, test } from 'vitest';
import { chain, ChainedMap, ChainedSet } from '../../src/api/runtime.js';

class Sample {
  args;
  constructor(...args) {
    this.args = args;
  }
}
class Picky {
  options;
  constructor(options) {
    if (!options) throw new Error('options are required');
    this.options = options;
  }
}
const filter = () => true;

const SEQUENCES: Record<string, (config) => unknown> = {
  nothing: () => {},
  shorthands: (c) => c.mode('production').devtool(false).target('node').externals({ a: 'A' }).watchOptions({}),
  map: (c) =>
    c
      .set('a', 1)
      .set('b', [1])
      .set('c', null)
      .delete('a')
      .merge({ b: [2], d: { e: 1 }, f: 1 }, ['f']),
  'clear leaves the sections': (c) => c.mode('none').output.path('/a').end().clear(),
  'when and batch': (c) =>
    c
      .when(
        0,
        (x) => x.bail(true),
        (x) => x.name('no'),
      )
      .batch((x) => x.when(1, (y) => y.cache(true))),
  entries: (c) =>
    c.entry('a').add('1').add('2').add('1').prepend('2').end().entry('b').end().entry('c').add('3').clear(),
  'deleted entries': (c) =>
    c.entry('a').add('1').end().entry('b').merge(['2', '3']).delete('2').end().entryPoints.delete('a'),
  output: (c) => c.output.path('/dist').filename('[name].js').jsonpFunction('x').library({}).delete('filename'),
  'emptied output': (c) => c.output.path('/dist').clear(),
  resolve: (c) =>
    c.resolve
      .symlinks(false)
      .alias.set('@', '/src')
      .set('x', 'y')
      .delete('x')
      .end()
      .extensions.merge(['.js', '.ts'])
      .prepend('.ts')
      .end()
      .modules.add('a')
      .clear()
      .end()
      .mainFields.add('main'),
  resolveLoader: (c) =>
    c.resolveLoader.modules.add('loaders').end().moduleExtensions.add('-loader').end().plugin('p').use(Sample),
  optimization: (c) =>
    c.optimization
      .minimize(true)
      .namedModules(true)
      .splitChunks({ chunks: 'all' })
      .minimizer('m')
      .use(Sample, [1])
      .tap((args) => [...args, 2]),
  'performance and node': (c) => c.performance.hints(false).assetFilter(filter).end().node.set('fs', 'empty'),
  devServer: (c) => c.devServer.port(1).hot(true).before(filter).allowedHosts.add('a').add('b').delete('a'),
  module: (c) => c.module.noParse(/x/).strictExportPresence(true).defaultRule('d').type('json'),
  'empty rule': (c) => c.module.rule('a').use('b'),
  rule: (c) =>
    c.module
      .rule('js')
      .test(/\.js$/)
      .pre()
      .include.add('/a')
      .add('/b')
      .end()
      .exclude.add(/x/)
      .end()
      .end()
      .rule('b')
      .post()
      .type('json')
      .resolve.symlinks(true),
  'rule named like a loader': (c) =>
    c.module.rule('a').use('x').loader('x-loader').end().end().rule('x-loader').test(/x/),
  uses: (c) =>
    c.module
      .rule('a')
      .use('x')
      .loader('x-loader')
      .options({ a: 1 })
      .tap((o) => ({ ...o, b: 2 }))
      .end()
      .use('y')
      .loader('y-loader')
      .options({})
      .before('x')
      .end()
      .use('z')
      .loader('z-loader')
      .end()
      .uses.delete('z'),
  'cleared uses': (c) => c.module.rule('a').use('x').loader('x').end().uses.clear().end().use('y').loader('y'),
  nested: (c) =>
    c.module.rule('a').oneOf('b').resourceQuery(/b/).end().oneOf('c').before('b').rule('d').use('e').loader('e'),
  'before what comes later': (c) =>
    c.module.rule('a').type('a').after('c').end().rule('b').type('b').end().rule('c').type('c'),
  'deleted rules': (c) =>
    c.module.rule('a').type('a').end().rule('b').type('b').end().rules.delete('a').end().rule('a').test(/a/),
  plugins: (c) =>
    c
      .plugin('a')
      .end()
      .plugin('b')
      .use(Sample, [{ x: 1 }])
      .end()
      .plugin('a')
      .use(new Sample('made'))
      .end()
      .plugin('c')
      .use(Sample)
      .before('a'),
  'tap after a use that would throw': (c) =>
    c
      .plugin('a')
      .use(Picky)
      .tap(() => [{ a: 1 }]),
  init: (c) =>
    c
      .plugin('a')
      .use(Sample, [1])
      .init((Plugin, args) => new Plugin('first', ...args)),
  'plugin by path': (c) => c.plugin('a').use('webpack-chain/src/Chainable', [{ A: 1 }]),
  'deleted plugins': (c) => c.plugin('a').use(Sample).end().plugins.delete('a'),
  merge: (c) =>
    c.output
      .path('/a')
      .end()
      .module.rule('js')
      .use('babel')
      .options({ presets: ['a'] })
      .end()
      .end()
      .end()
      .merge({
        mode: 'none',
        entry: { main: 'a', other: ['b'] },
        output: { filename: 'x' },
        resolve: { alias: { a: 'b' }, extensions: ['.js'], plugin: { r: { plugin: Sample } } },
        devServer: { allowedHosts: ['a'], port: 1 },
        optimization: { minimizer: { m: { plugin: Sample, args: [1] } } },
        plugin: { a: { plugin: Sample, args: [1] }, b: { plugin: Sample, before: 'a' } },
        module: {
          rule: {
            js: {
              test: '\\.js$',
              include: '/src',
              use: { babel: { loader: 'babel-loader', options: { presets: ['b'] } } },
            },
            css: { before: 'js', oneOf: { a: { type: 'css' } }, rules: { b: { enforce: 'pre' } } },
          },
        },
      }),
  reads: (c) => {
    c.output.path('/a').end().entry('a').add('x').end().module.rule('r').end().end().plugin('p').use(Sample, [1]);
    const { output, module, plugins } = c;
    c.set('read', [output.get('path'), output.has('x'), output.entries(), output.values(), c.node.entries()]);
    c.set('more', [c.entry('a').has('x'), c.entry('a').values(), module.rules.has('r'), module.rules.has('s')]);
    c.set('lists', [Object.keys(module.rules.entries()), plugins.get('p').get('args'), c.getOrCompute('z', () => 1)]);
  },
};

const both = (calls) => [chain(), new WebpackChain()].map((config) => (calls(config), config));

describe('a new chain agrees with webpack-chain', () => {
  test.each(Object.entries(SEQUENCES))('%s', (_name, calls) => {
    const [ours, theirs] = both(calls);
    expect(ours.toConfig()).toStrictEqual(theirs.toConfig());
  });

  test('on any mix of before, after and delete', () => {
    const name = fc.constantFrom('a', 'b', 'c', 'd', 'e');
    const steps = fc.array(fc.tuple(name, fc.constantFrom('before', 'after', 'add', 'delete'), name), {
      maxLength: 12,
    });
    const property = fc.property(steps, (list) => {
      const [ours, theirs] = both((config) => {
        const placed = new Set();
        for (const [subject, call, other] of list) {
          const rule = config.module.rule(subject).type(subject);
          if (call === 'delete') config.module.rules.delete(subject);
          if (call === 'delete') placed.delete(subject);
          else if (call !== 'add' && subject !== other && !placed.has(subject)) placed.add(rule[call](other).name);
        }
      });
      expect(ours.toConfig()).toEqual(theirs.toConfig());
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });

  test('in toString', () => {
    const Named = Object.assign(class extends Sample {}, { __expression: "require('named')" });
    const [ours, theirs] = both((c) => {
      c.module
        .rule('a')
        .oneOf('b')
        .use('c')
        .loader('c-loader')
        .options({ sass: { __expression: "require('sass')" } });
      c.plugin('p')
        .use(Sample, [{ a: 1 }, 2])
        .end()
        .plugin('q')
        .use(Named);
    });
    expect(ours.toString({ configPrefix: 'x' })).toBe(theirs.toString({ configPrefix: 'x' }));
  });

  test.each([
    (c) => c.plugin('a').tap((args) => args),
    (c) => c.plugin('a').end().toConfig(),
    (c) => c.plugin('a').use(Picky).end().toConfig(),
    (c) => c.module.rule('a').before('b').after('c'),
  ])('in refusing %s', (calls) => {
    expect(() => calls(new WebpackChain())).toThrow();
    expect(() => calls(chain())).toThrow();
  });
});

test('toConfig of a new chain is a snapshot', () => {
  const config = chain().output.path('/a').end();
  const first = config.toConfig();
  config.output.path('/b');
  expect(first).toEqual({ output: { path: '/a' } });
});

describe('a view of an existing config', () => {
  const sample = () => ({
    entry: './a.js',
    module: {
      rules: [
        { test: /\.js$/, include: '/src', loader: 'babel-loader', options: { a: 1 } },
        { oneOf: [{ test: /\.css$/, use: ['style-loader', 'css-loader'] }] },
      ],
    },
    plugins: [new webpack.DefinePlugin({ A: 1 })],
  });

  test('changes nothing by looking', () => {
    const config = sample();
    chain(config).module.rule('.css').use('css-loader').end().end().rule('babel-loader').use('babel-loader');
    expect(chain(config).entry('main').values()).toEqual(['./a.js']);
    expect(chain(config).toConfig()).toBe(config);
    expect(config).toEqual(sample());
  });

  test('finds rules by matcher, use items by loader and plugins by class', () => {
    const config = sample();
    const view = chain(config);
    view.module
      .rule('.css')
      .use('css-loader')
      .tap((options) => ({ ...options, modules: true }));
    view.module.rule({ loader: 'css-loader' }).use('post').loader('postcss-loader').after('css-loader');
    view.module
      .rule('svg')
      .test(/\.svg$/)
      .before('.js');
    view.plugin('DefinePlugin').tap(([definitions]) => [{ ...definitions, B: 2 }]);
    view.entry('admin').add('./b.js');
    expect(config).toEqual({
      entry: { main: './a.js', admin: ['./b.js'] },
      module: {
        rules: [
          { test: /\.svg$/ },
          sample().module.rules[0],
          {
            oneOf: [
              {
                test: /\.css$/,
                use: [
                  'style-loader',
                  { loader: 'css-loader', options: { modules: true } },
                  { loader: 'postcss-loader' },
                ],
              },
            ],
          },
        ],
      },
      plugins: [new webpack.DefinePlugin({ A: 1, B: 2 })],
    });
  });

  test('keeps `loader` with `options` until a second loader comes', () => {
    const config = sample();
    const rule = chain(config).module.rule('.js');
    const babel = rule.use('babel-loader').options({ a: 2 });
    expect(config.module.rules[0]).toEqual({ ...sample().module.rules[0], options: { a: 2 } });
    rule.include.add('/lib').end().use('thread').loader('thread-loader').before('babel-loader');
    babel.options({ a: 3 });
    expect(config.module.rules[0]).toEqual({
      test: /\.js$/,
      include: ['/src', '/lib'],
      use: [{ loader: 'thread-loader' }, { loader: 'babel-loader', options: { a: 3 } }],
    });
  });

  test('keeps names between calls, while other code changes the list', () => {
    const config = sample();
    chain(config).module.rule('mine').type('json');
    config.module.rules.reverse();
    chain(config).module.rule('mine').test(/x/);
    expect(config.module.rules[0]).toEqual({ type: 'json', test: /x/ });
  });

  test('knows the names in a config that webpack-chain made', () => {
    const config = new WebpackChain().module.rule('js').use('b').loader('b-loader').end().end().end().toConfig();
    chain(config).module.rule('js').use('b').options({ a: 1 });
    expect(config.module.rules).toEqual([{ use: [{ loader: 'b-loader', options: { a: 1 } }] }]);
  });

  test("has webpack 5's keys", () => {
    const view = chain()
      .experiments({ css: true })
      .output.clean(true)
      .end()
      .resolve.fallback.set('fs', false)
      .end()
      .end();
    expect(view.toConfig()).toEqual({
      experiments: { css: true },
      output: { clean: true },
      resolve: { fallback: { fs: false } },
    });
  });
});

test('ChainedMap and ChainedSet can be built on', () => {
  class Tool extends ChainedMap {
    files = new ChainedSet(this);
    constructor() {
      super();
      this.extend(['name']).extendWith(['level'], 3).extendPrefixed(['cache', 'watch']).extendAlias(['title'], 'name');
    }
  }
  const tool = new Tool()
    .title('a')
    .level()
    .noCache()
    .watch()
    .from({ files: ['x'], name: 'b', tags: ['t'] });
  tool.mergeReal({ name: null, debug: false }).concat('tags', ['u', 'v']).append('tags', 'w').append('name', 'c');
  expect(tool.entries()).toEqual({
    name: 'bc',
    level: 3,
    cache: false,
    watch: true,
    debug: false,
    tags: ['t', 'u', 'v', 'w'],
  });
  expect(tool.files.values()).toEqual(['x']);
  expect(tool.clean({ a: [], b: {}, c: undefined, d: 0 })).toEqual({ d: 0 });
});
