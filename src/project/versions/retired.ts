const TERSER = 'Use terser-webpack-plugin, or `optimization.minimize`.';
const WORKBOX = 'Use workbox-webpack-plugin.';
const BUILT_IN = 'Remove it: webpack 5 does the same by itself.';

/** Packages of which no release works with webpack 5 or installs beside it, each with what to do. */
export const RETIRED: ReadonlyMap<string, string> = new Map(
  Object.entries({
    'extract-text-webpack-plugin': 'Use mini-css-extract-plugin.',
    'optimize-css-assets-webpack-plugin': 'Use css-minimizer-webpack-plugin.',
    'uglifyjs-webpack-plugin': TERSER,
    'babili-webpack-plugin': TERSER,
    'babel-minify-webpack-plugin': TERSER,
    'sw-precache-webpack-plugin': WORKBOX,
    'offline-plugin': WORKBOX,
    'hard-source-webpack-plugin': "Use `cache: { type: 'filesystem' }`.",
    'autodll-webpack-plugin': "Use `cache: { type: 'filesystem' }`.",
    'webpack-md5-hash': 'Use `[contenthash]` in file names.',
    'webpack-chunk-hash': 'Use `[contenthash]` in file names.',
    'name-all-modules-plugin': BUILT_IN,
    'webpack-validator': BUILT_IN,
    'v8-lazy-parse-webpack-plugin': 'Remove it.',
    'chunk-manifest-webpack-plugin': 'Use `optimization.runtimeChunk`.',
    'inline-manifest-webpack-plugin': 'Use html-inline-script-webpack-plugin.',
    'html-webpack-inline-source-plugin': 'Use html-inline-script-webpack-plugin.',
    'script-ext-html-webpack-plugin': "Use html-webpack-plugin's `scriptLoading` option.",
    'preload-webpack-plugin': 'Use @vue/preload-webpack-plugin.',
    'friendly-errors-webpack-plugin': 'Use @soda/friendly-errors-webpack-plugin.',
    'purifycss-webpack': 'Use purgecss-webpack-plugin.',
    'prerender-spa-plugin': 'Use @prerenderer/webpack-plugin.',
    'webpack-cleanup-plugin': 'Use `output.clean`.',
    'open-browser-webpack-plugin': 'Use `devServer.open`.',
    'replace-bundle-webpack-plugin': 'Use string-replace-loader.',
    'webpack-fix-style-only-entries': 'Use webpack-remove-empty-scripts.',
    'webpack-shell-plugin': 'Use webpack-shell-plugin-next.',
    'webpack-visualizer-plugin': 'Use webpack-bundle-analyzer.',
    'html-webpack-include-assets-plugin': 'Use html-webpack-tags-plugin.',
    'npm-install-webpack-plugin': 'Remove it.',
    'typedoc-webpack-plugin': 'Run typedoc from a script.',
    'awesome-typescript-loader': 'Use ts-loader.',
    'istanbul-instrumenter-loader': 'Use babel-plugin-istanbul.',
    'karma-webpack-with-fast-source-maps': 'Use karma-webpack.',
    'webpack-isomorphic-tools': 'Build the server with webpack too, and use `generator.emit: false` for its assets.',
    'webpack-command': 'Use webpack-cli.',
  }),
);

/** Packages that load others by name without depending on them. */
export const LOADED_BY: ReadonlyMap<string, string[]> = new Map(
  Object.entries({
    'file-loader': ['url-loader', 'font-awesome-webpack', 'bootstrap-loader'],
    'url-loader': ['font-awesome-webpack', 'bootstrap-loader', 'bootstrap-webpack'],
    'style-loader': ['font-awesome-webpack', 'bootstrap-loader', 'bootstrap-sass-loader', 'bootstrap-webpack'],
    'css-loader': ['vue-loader', 'font-awesome-webpack', 'bootstrap-loader', 'bootstrap-sass-loader'],
    'babel-loader': ['@cypress/webpack-preprocessor', '@storybook/react', '@storybook/vue'],
    'babel-core': ['babel-jest', 'babelify', 'gulp-babel', 'grunt-babel'],
  }),
);
