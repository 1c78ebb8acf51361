// Changes in loaders and plugins that a passing build would not show. Real webpack builds each migrated project.
import { describe, expect, test } from 'vitest';
import type { Files } from '../support/cli.js';
import { migrateAndBuild } from '../support/webpack.js';

/** `packages` is such as `css-loader@3.6.0 style-loader@1.3.0`. */
async function built(packages: string, config: string, files: Files = {}, mode?: string) {
  const ranges = packages.split(' ').map((each) => each.replace('@', '@^').split('@'));
  const manifest = {
    engines: { node: '20.19' },
    devDependencies: { webpack: '^4.44.2', ...Object.fromEntries(ranges) },
  };
  const result = await migrateAndBuild(
    { 'package.json': JSON.stringify(manifest), 'webpack.config.js': config, 'src/index.js': '', ...files },
    { mode },
  );
  expect(result.manual).toEqual([]);
  return result;
}

const withRules = (rules: string, top = '') => `${top}\nmodule.exports = { module: { rules: [${rules}] } };\n`;

const withPlugin = (name: string, args: string) =>
  `const Plugin = require('${name}');\nmodule.exports = { plugins: [new Plugin(${args})] };\n`;

/** Runs a project whose one stylesheet goes through style-loader and these loaders. */
async function styled(packages: string, loaders: string, stylesheet: string, files: Files = {}, ending = 'css') {
  const project = await built(
    `style-loader@0.23.1 ${packages}`,
    withRules(`{ test: /\\.${ending}$/, use: ['style-loader', ${loaders}] }`),
    {
      'src/index.js': `import names from './a.${ending}';\nconsole.log(names);\n`,
      [`src/a.${ending}`]: stylesheet,
      ...files,
    },
  );
  const { logs, css } = project.run();
  return { names: logs[0], css };
}

const cssLoader = (options: string) => `{ loader: 'css-loader', options: { ${options} } }`;

describe('stylesheets', { timeout: 60_000 }, () => {
  test('css-named-export: the default export has the names as written', async () => {
    const { names } = await styled(
      'css-loader@2.1.1',
      cssLoader("modules: true, localIdentName: 'x-[local]'"),
      '.a-b {}',
    );
    expect(names).toEqual({ 'a-b': 'x-a-b' });
  });

  test('css-modules-options: a name pattern without `modules` does not switch them on', async () => {
    const { css } = await styled('css-loader@2.1.1', cssLoader("localIdentName: 'x-[local]'"), '.a { top: 0 }');
    expect(css).toBe('.a { top: 0 }');
  });

  test('css-modules-options: `:export` works without modules, also beside `auto`', async () => {
    for (const options of ['', 'modules: { auto: true }']) {
      const { names, css } = await styled(
        'css-loader@3.6.0',
        cssLoader(options),
        ':export { brand: red } .a { top: 0 }',
      );
      expect([names, css.trim()]).toEqual([{ brand: 'red' }, '.a { top: 0 }']);
    }
  });

  test('css-modules-options: a helper that is called with modules on and off keeps its settings', async () => {
    const helper = `const use = (on) => ['style-loader', ${cssLoader("modules: on && { localIdentName: 'x-[local]' }")}];`;
    const project = await built(
      'css-loader@3.6.0 style-loader@1.3.0',
      withRules('{ test: /on\\.css$/, use: use(true) }, { test: /off\\.css$/, use: use(false) }', helper),
      {
        'src/index.js': "import on from './on.css';\nimport off from './off.css';\nconsole.log(on, off);\n",
        'src/on.css': '.a {}',
        'src/off.css': ':export { brand: red }',
      },
    );
    expect(project.run().logs).toEqual([[{ a: 'x-a' }, { brand: 'red' }]]);
  });

  test('css-locals: `camelCase` gives both spellings', async () => {
    const options = "modules: true, camelCase: true, localIdentName: '[local]'";
    expect((await styled('css-loader@1.0.1', cssLoader(options), '.a-b {}')).names).toEqual({
      'a-b': 'a-b',
      aB: 'a-b',
    });
  });

  test('css-es-module: `require()` gives the names themselves', async () => {
    const { names } = await styled('css-loader@2.1.1', cssLoader("modules: true, localIdentName: '[local]'"), '.a {}', {
      'src/index.js': "console.log(require('./a.css').a);\n",
    });
    expect(names).toBe('a');
  });

  test('css-url-filter and css-root-url: the same URLs are left alone', async () => {
    const stylesheet = '.a { background: url(cdn/a.png), url(/b.png) }';
    const { css } = await styled('css-loader@2.1.1', cssLoader("url: (url) => url.startsWith('cdn/')"), stylesheet);
    expect(css).toBe(stylesheet);
  });

  test('style-raw: the text reaches the page', async () => {
    const stylesheet = '.a { background: url(missing.png) }';
    expect((await styled('raw-loader@1.0.0', "'raw-loader'", stylesheet)).css).toBe(stylesheet);
  });

  test('sass-modern-api: include paths, data and the style still count', async () => {
    const options = "includePaths: [__dirname + '/theme'], data: '$gap: 1px;', outputStyle: 'compressed'";
    const { css } = await styled(
      'css-loader@2.1.1 sass-loader@7.3.1 sass@1.32.13',
      `'css-loader', { loader: 'sass-loader', options: { ${options} } }`,
      "@use 'brand';\n.a { top: $gap; color: brand.$colour }",
      { 'theme/_brand.scss': '$colour: red;' },
      'scss',
    );
    expect(css).toBe('.a{top:1px;color:red}');
  });

  test('less-options: a slash still divides, with options from two objects', async () => {
    const { css } = await styled(
      'css-loader@2.1.1 less-loader@5.0.0 less@3.11.3',
      "'css-loader', { loader: 'less-loader', options: { ...{ compress: true }, modifyVars: { gap: '4px' } } }",
      '.a { top: @gap / 2 }',
      {},
      'less',
    );
    expect(css).toBe('.a{top:2px}');
  });

  test.each(['() =>', '(loader) => loader.resourcePath &&'])('postcss-options: plugins from `%s` run', async (head) => {
    const plugins = `${head} [require('autoprefixer')({ browsers: ['safari 8'] })]`;
    const { css } = await styled(
      'css-loader@2.1.1 postcss-loader@3.0.0 autoprefixer@8.6.5',
      `'css-loader', { loader: 'postcss-loader', options: { ident: 'postcss', plugins: ${plugins} } }`,
      '.a { transform: none }',
    );
    expect(css).toContain('-webkit-transform');
  });

  const extracting = (ending: string, rest: string) => `const Css = require('mini-css-extract-plugin');
module.exports = {
  module: { rules: [{ test: /\\.${ending}$/, use: [Css.loader, 'css-loader'] }] },
  ${rest}
};\n`;
  const plain = '.a {\n  color: #ff0000;\n}\n';

  test('css-minimizer: stylesheets and scripts are both minified', async () => {
    const project = await built(
      'css-loader@3.6.0 mini-css-extract-plugin@0.9.0 optimize-css-assets-webpack-plugin@5.0.3',
      extracting('css', "plugins: [new Css(), new (require('optimize-css-assets-webpack-plugin'))()],"),
      {
        'src/index.js': "import './a.css';\nconst longName = Date.now();\nconsole.log(longName, longName);",
        'src/a.css': plain,
      },
      'production',
    );
    expect(project.read('main.css')).toBe('.a{color:red}');
    expect(project.read('main.js')).not.toContain('longName');
  });

  test('w4-minified-assets: extracted CSS stays as it was', async () => {
    const project = await built(
      'css-loader@3.6.0 mini-css-extract-plugin@0.9.0',
      extracting('pcss', 'plugins: [new Css()],'),
      { 'src/index.js': "import './a.pcss';", 'src/a.pcss': plain },
      'production',
    );
    expect(project.read('main.css')).toContain(plain);
  });
});

describe('pages', { timeout: 60_000 }, () => {
  test('html-plugin and w4-minified-assets: comments stay, and the bundle runs before a later script', async () => {
    const project = await built(
      'html-webpack-plugin@3.2.0',
      withPlugin('html-webpack-plugin', "{ template: 'page.html', inject: 'head' }"),
      { 'page.html': '<html><head></head><body><!-- app --><script>start()</script></body></html>' },
      'production',
    );
    expect(project.read('index.html')).toContain('<!-- app -->');
    expect(project.read('index.html')).not.toContain('defer');
  });

  test('html-template-loaders: only images are followed', async () => {
    const project = await built(
      'html-webpack-plugin@3.2.0 html-loader@0.5.5',
      withPlugin('html-webpack-plugin', "{ template: '!!html-loader?attrs=img:src!page.html' }"),
      { 'page.html': '<head><link rel="icon" href="missing.ico"></head><img src="./a.png">', 'a.png': 'image' },
    );
    expect(project.read('index.html')).toMatch(/href="missing.ico".*<img src="\w+\.png">/);
  });

  test('html-loader-options and inline-loaders: `require()` gives the text', async () => {
    const project = await built(
      'html-loader@0.5.5 raw-loader@1.0.0',
      withRules("{ test: /\\.html$/, use: 'html-loader' }"),
      {
        'src/index.js': "console.log(require('./a.html'), require('raw-loader!./b.txt'));",
        'src/a.html': '<img src="/server.png">',
        'src/b.txt': 'text',
      },
    );
    expect(project.run().logs).toEqual([['<img src="/server.png">', 'text']]);
  });
});

describe('scripts and files', { timeout: 60_000 }, () => {
  test('expose-, imports- and exports-options: an old script sees and gives the same', async () => {
    const project = await built(
      'expose-loader@0.7.5 imports-loader@0.8.0 exports-loader@0.7.0',
      withRules(
        "{ test: /lib\\.js$/, use: 'expose-loader?Lib' }," +
          "{ test: /old\\.js$/, use: ['imports-loader?lib=./lib,this=>window,define=>false', 'exports-loader?seen'] }",
      ),
      {
        'src/index.js': "console.log(require('./old'), Lib);",
        'src/lib.js': "module.exports = 'new';",
        'src/old.js': 'var seen = [lib, this === window, define];',
      },
    );
    expect(project.run('main.js', { Lib: 'earlier' }).logs).toEqual([[['new', true, false], 'new']]);
  });

  test('copy-pattern and copy-placeholders: the same files, unminified, under the same names', async () => {
    const script = 'var longName = 1;\n\n// A comment.\n';
    const project = await built(
      'copy-webpack-plugin@5.1.2',
      withPlugin(
        'copy-webpack-plugin',
        "[{ from: 'static', ignore: ['*.md'] }, { from: 'static/**/*.js', to: 'flat', flatten: true }, { from: 'static/**/*.md', to: '[name].[ext]' }]",
      ),
      { 'static/deep/a.js': script, 'static/deep/b.md': 'b' },
      'production',
    );
    expect(project.files).toEqual(['b.md', 'deep/a.js', 'flat/a.js', 'main.js']);
    expect(project.read('deep/a.js')).toBe(script);
  });

  test('clean-plugin: it cleans without `output.path`, and spares what was excluded', async () => {
    const project = await built(
      'clean-webpack-plugin@1.0.1',
      withPlugin('clean-webpack-plugin', "['dist'], { exclude: ['kept.txt'] }"),
      { 'dist/stale.js': '', 'dist/kept.txt': '' },
    );
    expect(project.files).toEqual(['kept.txt', 'main.js']);
  });

  test('terser-options: settings that are assigned later still count', async () => {
    const config = `const Uglify = require('uglifyjs-webpack-plugin');
const options = { uglifyOptions: { compress: {} } };
options.uglifyOptions.compress.drop_console = true;
module.exports = { optimization: { minimizer: [new Uglify(options)] } };\n`;
    const files = { 'src/index.js': "/*! licence */\nconsole.log('dropped');\nwindow.ran = true;" };
    const project = await built('uglifyjs-webpack-plugin@2.2.0', config, files, 'production');
    const { logs, window } = project.run();
    expect([logs, window.ran, project.files]).toEqual([[], true, ['main.js']]);
  });

  test('compression-options: the file keeps its name', async () => {
    const project = await built(
      'compression-webpack-plugin@1.1.12',
      withPlugin('compression-webpack-plugin', "{ asset: '[path].gz[query]', minRatio: Infinity }"),
    );
    expect(project.files).toEqual(['main.js', 'main.js.gz']);
  });
});
