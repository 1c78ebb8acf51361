// How each kind of project is built and served. The first that applies is used.
import { hostOfFile } from '../evaluate/hosts/detect.js';
import type { BuildCommands } from './build/plan.js';
import type { Build } from './build/run.js';
import type { Page } from './compare/site.js';
import type { Side } from './copy/side.js';
import { brokenStyleUrls, keepOnWebpack, nextPages, nextServer } from './next.js';
import { ASPECTS, type Aspect, type Difference } from './result.js';

export interface Builder extends BuildCommands {
  applies(configFiles: string[]): boolean;
  /** What its output can be compared by. */
  aspects: readonly Aspect[];
  /** The pages to open. Without it, they are found among the output's files. */
  pages?(build: Build): Page[];
  /** For pages that a server of the project makes: a command, run like `withoutScript`, that listens on this port of 127.0.0.1. */
  server?(build: Build): ((port: number) => string[]) | undefined;
  /** Faults in the new build that no page shows. */
  faults?(old: Build | undefined, now: Build): Difference[];
  /** Readies the copy of the old files for its build, and gives notes on that. */
  prepareOld?(side: Side): string[];
}

const WEBPACK: Builder = {
  applies: () => true,
  command:
    /\b(gulp|grunt|make|parallel-webpack|encore|mix|(vue-cli-service|react-scripts|react-app-rewired|craco|ng|nuxt|next|gatsby) build)\b/,
  aspects: ASPECTS,
};

const NEXT: Builder = {
  applies: (configFiles) => configFiles.length > 0 && configFiles.every((file) => hostOfFile(file)?.name === 'Next.js'),
  command: /\bnext build\b/,
  withoutScript: ['next', 'build'],
  // Turbopack cannot be watched as webpack can, and names and splits its files otherwise.
  aspects: ['pages'],
  pages: nextPages,
  server: nextServer,
  faults: brokenStyleUrls,
  prepareOld: keepOnWebpack,
};

const BUILDERS: Builder[] = [NEXT, WEBPACK];

export const builderFor = (configFiles: string[]): Builder =>
  BUILDERS.find((builder) => builder.applies(configFiles)) ?? WEBPACK;
