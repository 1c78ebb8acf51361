// How each kind of project is built and served. The first that applies is used.
import { hostOfFile } from '../evaluate/hosts/detect.js';
import { ASPECTS, type Aspect } from './result.js';

export interface Builder {
  applies(configFiles: string[]): boolean;
  /** Matches a command of a script that builds such a project. Calls of webpack and Rspack themselves always count. */
  command: RegExp;
  /** Run with node_modules/.bin on the PATH where no script builds. Without it, each config is built by itself. */
  withoutScript?: string[];
  /** What its output can be compared by. */
  aspects: readonly Aspect[];
  /** For pages that a server of the project makes. Without it, the output's files are served. */
  server?: {
    /** Must listen on this port of 127.0.0.1. Run like `withoutScript`. */
    command(port: number): string[];
    /** The URL paths to open, given the package's folder in the copy after the build. */
    pages(root: string): string[];
  };
}

const WEBPACK: Builder = {
  applies: () => true,
  command:
    /\b(gulp|grunt|make|parallel-webpack|encore|mix|(vue-cli-service|react-scripts|react-app-rewired|craco|ng|nuxt|next|gatsby) build)\b/,
  aspects: ASPECTS,
};

const BUILDERS: Builder[] = [WEBPACK];

export const builderFor = (configFiles: string[]): Builder =>
  BUILDERS.find((builder) => builder.applies(configFiles)) ?? WEBPACK;

/** A framework's config is built only through the framework. */
export const standsAlone = (configFile: string): boolean => hostOfFile(configFile) === undefined;
