import { definePackage, type PackageChange, passing, placesInText } from '#kit';

const NAME = 'webpack-dev-middleware';
const IMPORTS = `(?=[^]*['"]${NAME}['"])`;
const OLD_OPTIONS =
  /\b(noInfo|quiet|lazy|log(ger|Level|Time)?|reporter|watchOptions|fs|hot|inline|contentBase|historyApiFallback|filename)\s*:|\.devServer\b/;

/** What a project's own server may use, which is not rewritten. */
const GONE: [major: number, sign: RegExp, message: string, next: string][] = [
  [
    4,
    new RegExp(`^${IMPORTS}(?=[^]*(${OLD_OPTIONS.source}))`),
    `This server may give ${NAME} options that it now rejects, such as \`noInfo\`, \`logLevel\` and \`watchOptions\`.`,
    "Keep `publicPath`, `stats`, `headers`, `index` and `writeToDisk`, and move logging and watching to webpack's config.",
  ],
  [
    4,
    new RegExp(`\\blocals\\.(webpackStats|fs)\\b|^${IMPORTS}(?=[^]*\\.fileSystem\\b)`),
    `${NAME} now keeps its stats and files in \`res.locals.webpack.devMiddleware\`.`,
    'Read `stats` and `outputFileSystem` there.',
  ],
  [
    8,
    /\.getFilenameFromUrl\(/,
    '`getFilenameFromUrl` now gives a promise of an object.',
    'Await it, and take its `filename`.',
  ],
];

const serverCode: PackageChange = {
  in: 4,
  id: 'dev-middleware-server',
  description: "Reports what a project's own server uses of an older webpack-dev-middleware.",
  applies: (plan) => GONE.some(([major]) => passing(NAME, major)(plan)),
  run(context) {
    for (const [major, sign, message, next] of GONE)
      for (const at of context.plan.passes(NAME, major) ? placesInText(context, sign, /\.[cm]?[jt]s$/) : [])
        context.manual(at, message, next);
  },
};

export default definePackage('webpack-dev-middleware', {
  // Later majors reject options that a project's own server passes, and that code is not rewritten.
  releases: [
    { version: '3.7.3', webpack: '>=4', node: '6' },
    { version: '1.12.2', webpack: '<4' },
  ],
  knownThrough: 8,
  keep: { 2: '>=1.10', 3: '>=1.11', 4: '>=3', 5: '>=3.7.3' },
  changes: [serverCode],
});
