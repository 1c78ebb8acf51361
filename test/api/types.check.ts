// Checked by `npm run typecheck`, and never run.
import webpack from 'webpack';
import {
  chain,
  ChainedMap,
  defineCodemod,
  findRules,
  firstUseItem,
  RuleSet,
  transformSource,
} from '../../src/api/index.js';

const codemod = defineCodemod<{ title: string }>((config, { options, use }) => {
  config.name = options.title;
  // @ts-expect-error Not an option of this codemod.
  void options.other;
  // @ts-expect-error Not a mode.
  config.mode = 'fast';
  // @ts-expect-error The other codemod's options are checked too.
  void use(codemod, { title: 1 });

  new RuleSet(config.module?.rules).getOneRule({ resource: '.js', loaderType: 'pre' }).enforce = 'post';
  findRules(config, { file: [{ name: 'a', ext: '.css' }] }) satisfies webpack.RuleSetRule[];
  // @ts-expect-error Use items have no files.
  firstUseItem(config, { file: 'a.css' });
});
transformSource('', codemod, { options: { title: 'a' } }) satisfies string;

transformSource(
  '',
  defineCodemod((config) => void (config.bail = true)),
) satisfies string;

const view = chain();
view.mode('none').output.path('/dist').clean(true).set('a', 1).filename('a.js').end().devtool(false);
view.resolve.alias.set('a', 'b').end().extensions.add('.ts').end().symlinks(false).end().entry('a').add('./a.js');
view.module
  .rule('a')
  .test(/a/)
  .pre()
  .include.add('/src')
  .end()
  .type('json')
  .oneOf('b')
  .use('c')
  .loader('d')
  .end()
  .resourceQuery(/e/);
view.optimization.minimize(true).namedModules(true).end().devServer.port(1).end().performance.hints(false);
view.plugin('a').use(webpack.BannerPlugin, ['text']).end().toConfig() satisfies webpack.Configuration;
// @ts-expect-error Not a mode.
view.mode('fast');
// @ts-expect-error Not a key of `output`.
view.output.folder('/dist');
// @ts-expect-error Still checked after a method of the map.
view.output.set('a', 1).path(1);
// @ts-expect-error Not what this plugin takes.
view.plugin('a').use(webpack.BannerPlugin, [1]);

new ChainedMap().extend(['port']).extendPrefixed(['cache']).port(1).noCache().entries();
