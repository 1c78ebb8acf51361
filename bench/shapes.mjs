// Inputs that can be made at any size, to show how time grows. Each gives the files of a webpack 4 project.
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const project = (config, files = { 'src/index.js': '' }) => ({
  'package.json': JSON.stringify({
    scripts: { build: 'webpack --mode production' },
    devDependencies: {
      'css-loader': '^3.6.0',
      'file-loader': '^6.2.0',
      'style-loader': '^1.3.0',
      webpack: '^4.46.0',
      'webpack-cli': '^3.3.12',
      'webpack-merge': '^5.8.0',
    },
  }),
  'webpack.config.js': `${config.join('\n')}\n`,
  ...files,
});

const STYLES = "{ test: /\\.css$/, loaders: ['style-loader', 'css-loader'] }";
const styles = (index) =>
  `{ test: /part-${index}\\.css$/, loaders: ['style-loader', { loader: 'css-loader', options: { modules: true } }] }`;

export const SHAPES = [
  {
    name: 'CSS rules, each with a stylesheet',
    sizes: [100, 1000],
    files: (size) =>
      project(['module.exports = { module: { rules: [', ...times(size, (index) => `  ${styles(index)},`), '] } };'], {
        'src/index.js': times(size, (index) => `import './part-${index}.css';\n`).join(''),
        ...Object.fromEntries(times(size, (index) => [`src/part-${index}.css`, '.a { margin: 0; }\n'])),
      }),
  },
  {
    name: 'Components (script, stylesheet, image)',
    sizes: [1000, 10_000],
    files: (size) =>
      project([`module.exports = { module: { rules: [${STYLES}, { test: /\\.png$/, loader: 'file-loader' }] } };`], {
        'src/index.js': times(size, (index) => `import './part-${index}';\n`).join(''),
        ...Object.fromEntries(
          times(size, (index) => [
            [
              `src/part-${index}/index.js`,
              "import './style.css';\nimport image from './image.png';\nexport { image };\n",
            ],
            [`src/part-${index}/style.css`, '.a { background: url(./image.png); }\n'],
            [`src/part-${index}/image.png`, ''],
          ]).flat(),
        ),
      }),
  },
  {
    name: '`if (…) config = merge(config, …)`',
    sizes: [4, 40],
    files: (size) =>
      project([
        "const webpack = require('webpack');",
        "const { merge } = require('webpack-merge');",
        `let config = { module: { rules: [${STYLES}] } };`,
        ...times(
          size,
          (index) =>
            `if (process.env.V${index}) config = merge(config, { module: { rules: [${styles(index)}] }, plugins: [new webpack.DefinePlugin({ V${index}: true })] });`,
        ),
        'module.exports = config;',
      ]),
  },
  {
    name: '`if (…) rules = rules.concat(…)`',
    sizes: [4, 40],
    files: (size) =>
      project([
        `let rules = [${STYLES}];`,
        ...times(size, (index) => `if (process.env.V${index}) rules = rules.concat(${styles(index)});`),
        'module.exports = { module: { rules } };',
      ]),
  },
];
