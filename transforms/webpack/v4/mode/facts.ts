// What a build did before there was a `mode`.
import {
  any,
  applicationOf,
  branchesOf,
  builtInName,
  type Context,
  type External,
  type Guard,
  has,
  type Instance,
  instancesIn,
  isBuiltIn,
  type WholeConfig,
} from '#kit';
import { type Invocation, webpackInvocations } from '#kit/project';
import { type Definition, definitionsIn } from './node-env.js';

export interface Build {
  config: WholeConfig;
  /** The branches on which the config is exported. */
  branches: Guard;
  /** The scripts that run it. */
  runs: Invocation[];
  /** Some script passes `-p`, which becomes `--mode production`. */
  hasFlag: boolean;
  uglifiers: Instance[];
  definitions: Definition[];
  /** Where the config defines `NODE_ENV`. */
  defined: Guard;
}

/** What is decided for one build. */
export interface Outcome {
  /** Where its `mode` is now `production`. */
  production: Guard;
  /** Elsewhere it is now `development`, and not `none`. */
  isDevelopment?: boolean;
  /** Its `optimization.minimizer` now names a minifier for scripts. */
  hasMinimizer?: boolean;
}

export const UGLIFY_PACKAGE = 'uglifyjs-webpack-plugin';

export const isUglify = (value: External): boolean =>
  builtInName(value) === 'UglifyJsPlugin' || (value.package === UGLIFY_PACKAGE && value.call?.isNew === true);

/** Minifiers that stay in `plugins`, or that a person replaces. They still tell which build is for production. */
export const isOtherMinifier = ({ package: name, call }: External): boolean =>
  call !== undefined && /^(babili|babel-minify|terser)-webpack-plugin$|^webpack-parallel-uglify-plugin$/.test(name);

export const minifiesByFlag = ({ shortcut, args }: Invocation): boolean =>
  shortcut === '-p' || args.includes('--optimize-minimize');

export function buildsOf(context: Context): Build[] {
  const invocations = webpackInvocations(context.project, 'original');
  return context.configs
    .filter(({ host }) => !host)
    .map((config) => {
      const runs = invocations.filter(({ configFile }) => configFile === config.file.path);
      const definitions = definitionsIn(context, config);
      return {
        config,
        branches: branchesOf(config),
        runs,
        hasFlag: runs.some(minifiesByFlag),
        uglifiers: instancesIn(config, isUglify),
        definitions,
        defined: any(definitions.map(({ when }) => when)),
      };
    });
}

export const hasMode = ({ config }: Build): boolean => has(config.value, 'mode');

export const whereAny = (instances: { when: Guard }[]): Guard => any(instances.map(({ when }) => when));

/** Uglify left these comments in the bundle, and webpack's own minifier moves them to a file beside it. */
export function hasLicenceComments(context: Context, { config }: Build): boolean {
  if (instancesIn(config, isBuiltIn(/^BannerPlugin$/)).length > 0) return true;
  const application = applicationOf(context, config);
  return application.files.some(
    (file) => /\.[cm]?[jt]sx?$/.test(file) && /\/\*[*]*!|@(license|preserve)\b/.test(application.textOf(file)),
  );
}
