import type { MemberExpression, Node } from '@babel/types';
import {
  type Apply,
  besidePlugins,
  canWrite,
  code,
  type Context,
  copyOf,
  coverageOf,
  type External,
  findSpots,
  formsAt,
  type Guard,
  implies,
  instancesIn,
  isCertain,
  listingsOf,
  type MigrationEditor,
  NEVER,
  type ObjectValue,
  oncePerPlace,
  or,
  ownLiteralOf,
  type Position,
  reaching,
  removePlugin,
  setIn,
  setOwn,
  type Spot,
  type Transform,
} from '#kit';
import { ancestorsOf, literalOf, statementOf, staticKey } from '#kit/syntax';
import { keepCssMinified } from './css.js';
import { fitsDevelopment, keepNodeEnv } from './environment.js';
import {
  type Build,
  buildsOf,
  hasLicenceComments,
  hasMode,
  isOtherMinifier,
  isUglify,
  type Outcome,
  UGLIFY_PACKAGE,
  whereAny,
} from './facts.js';
import { minifierOf, terserPlugin } from './terser.js';

export const mode: Transform = {
  id: 'w3-mode',
  description: 'Sets the `mode` that builds what the config built before: `production` exactly where it minified.',
  versions: 'webpack 3 → 4',
  stage: 'legacy',
  conditions: 'kept',
  facets: {
    'w3-uglify':
      'Replaces `UglifyJsPlugin` with the mode, or with `TerserPlugin` where options or licence comments need it',
    'w3-css-minify': 'Adds css-minimizer-webpack-plugin where css-loader used to minify',
  },
  applies: reaching(4),
  run(context) {
    const builds = buildsOf(context);
    const outcomes = new Map<Build, Outcome>(builds.map((build) => [build, { production: NEVER }]));
    const isOld = context.plan.from < 4;
    const modeless = isOld ? builds.filter((build) => !hasMode(build)) : [];
    const spots = isOld ? replaceMinifiers(context, modeless, outcomes) : [];
    for (const [build, outcome] of outcomes) {
      if (modeless.includes(build)) {
        setPlainMode(context, build, spots, outcome);
        keepNodeEnv(context, build, outcome);
        keepCommentsUnderFlag(context, build, outcome);
      }
      if (context.plan.from < 5) keepCssMinified(context, build, outcome);
    }
  },
};

const needsMaps = ({ plan }: Context, builds: Build[]): boolean => plan.to < 5 && builds.some(hasSourceMaps);

const hasSourceMaps = ({ config }: Build): boolean =>
  formsAt(config.value, 'devtool').some((form) => form.kind !== 'primitive' || /source-?map/.test(String(form.value)));

/** First in the literal, unless a spread would then override it. */
function modePosition({ origin }: ObjectValue): Position {
  const properties = origin?.node.type === 'ObjectExpression' ? origin.node.properties : [];
  return { first: !properties.some(({ type }) => type === 'SpreadElement') };
}

/** Returns the literals that get `mode: 'production'`. */
function replaceMinifiers(context: Context, builds: Build[], outcomes: Map<Build, Outcome>): Spot[] {
  const report = context.as('w3-uglify');
  const listed = new Map(
    builds.map((build) => [build, instancesIn(build.config, (value) => isUglify(value) || isOtherMinifier(value))]),
  );
  const all = oncePerPlace([...context.calls('webpack'), ...context.calls(UGLIFY_PACKAGE)].filter(isUglify));
  const others = oncePerPlace(
    [...listed.values()]
      .flat()
      .map(({ value }) => value)
      .filter(isOtherMinifier),
  );
  const placed: Spot[] = [];
  for (const plugin of context.enabled('w3-uglify') ? [...all, ...others] : []) {
    const isThis = ({ value }: { value: External }): boolean => value.origin?.node === plugin.origin?.node;
    const users = builds.filter((build) => listed.get(build)?.some(isThis));
    const guardIn = (build: Build): Guard => whereAny(listed.get(build)?.filter(isThis) ?? []);
    const minifier = isUglify(plugin) ? minifierOf(plugin) : undefined;
    const options = minifier?.options ?? {};
    const needsTerser = minifier?.hasSettings || users.some((build) => hasLicenceComments(context, build));
    const terser = (edit: MigrationEditor): ReturnType<typeof terserPlugin> =>
      terserPlugin(edit, options, needsMaps(context, users));
    // A flag's mode wins over the config's, and several minifiers cannot share one `mode`.
    const canBeMode =
      users.length > 0 &&
      !minifier?.isPartial &&
      users.every((build) => listed.get(build)?.every(isThis) && !build.runs.some(({ shortcut }) => shortcut === '-d'));
    const wants = new Map(users.map((build) => [build.config, guardIn(build)]));
    const spots = canBeMode && plugin.origin ? findSpots(context, wants, [plugin.origin]) : undefined;
    const choosing = builds.filter(
      (build) =>
        coverageOf(
          build.config,
          (spots ?? []).filter((spot) => !isCertain(spot)),
        ) !== NEVER,
    );
    const isDevelopment = choosing.every(
      (build) => implies(build.branches, guardIn(build)) || fitsDevelopment(context, build, guardIn(build)),
    );
    const plain = isDevelopment ? 'development' : 'none';
    const setMode: Apply = (edit) => {
      for (const { literal, condition } of spots ?? [])
        setIn(edit, literal, 'mode', condition('production', plain), modePosition(literal));
    };
    const asMode: Apply = (edit) => {
      setMode(edit);
      if (!minifier) return;
      for (const { literal } of needsTerser ? (spots ?? []) : [])
        setIn(edit, literal, 'optimization.minimizer', [terser(edit)], besidePlugins(literal));
      removePlugin(context, edit, plugin);
    };
    const isMoved = spots !== undefined && canWrite(asMode);
    const assign = canBeMode && !spots && minifier ? modeAssignment(context, plugin) : undefined;
    const inPlace: Apply = (edit) => {
      if (spots) setMode(edit);
      assign?.(edit);
      if (assign && !needsTerser) removePlugin(context, edit, plugin);
      else edit.replace(plugin, terser(edit));
    };
    if (!minifier && !isMoved) continue;
    const message = !minifier
      ? "Set `mode: 'production'` where the config minifies."
      : isMoved || assign
        ? "`UglifyJsPlugin` is now `mode: 'production'`, under the same condition."
        : '`UglifyJsPlugin` is now `TerserPlugin`, which minifies the same builds and files.';
    report.change(plugin, message, (edit) => {
      (isMoved ? asMode : inPlace)(edit);
      if (minifier) edit.releases(UGLIFY_PACKAGE);
    });
    placed.push(...(spots ?? []));
    for (const build of spots || assign ? users : [])
      outcomes.set(build, {
        production: guardIn(build),
        hasMinimizer: isMoved && needsTerser && minifier !== undefined,
      });
    for (const build of choosing) Object.assign(outcomes.get(build) ?? {}, { isDevelopment });
    for (const entry of minifier?.lost ?? [])
      report.manual(
        entry,
        `Uglify's option \`${entry.key}\` was dropped: Terser has nothing like it.`,
        'Check whether the build needs it.',
      );
    for (const entry of minifier?.ignored ?? [])
      report.note(entry, `\`${entry.key}\` was not carried over: Uglify never read it in this place.`);
    if (minifier?.isUnread)
      report.manual(
        plugin,
        'The options of `UglifyJsPlugin` cannot be read, and were not carried over.',
        'Give `TerserPlugin` those that still matter, as `terserOptions`.',
      );
  }
  return placed;
}

/** For `config.plugins.push(minifier)` or `config.plugins = […]`: writes `config.mode = 'production'` before that statement. */
function modeAssignment(context: Context, plugin: External): Apply | undefined {
  const [listing, other] = listingsOf(context, plugin);
  if (!listing || other) return undefined;
  const { file } = listing;
  const isList = (node: Node): boolean =>
    node.type === 'ArrayExpression' || (node.type === 'CallExpression' && staticKey(node.callee) === 'concat');
  const step = ancestorsOf(listing).find((node) => !isList(node));
  const isPush = step?.type === 'CallExpression' && step.callee.type === 'MemberExpression';
  const list =
    step?.type === 'AssignmentExpression' ? step.left : isPush ? (step.callee as MemberExpression).object : undefined;
  const place = step && statementOf({ file, node: step });
  if (!place || list?.type !== 'MemberExpression' || staticKey(list) !== 'plugins') return undefined;
  const statement = code`${copyOf({ file, node: list.object })}.mode = 'production';`;
  return (edit) => edit.insertBeside({ file, node: place.statement }, 'before', statement);
}

function setPlainMode(context: Context, build: Build, spots: Spot[], outcome: Outcome): void {
  const { config, runs, branches } = build;
  const covered = coverageOf(config, spots);
  if (implies(branches, or(covered, outcome.production)) || (runs.length > 0 && runs.every((run) => run.mode))) return;
  // A part that sets `production` on some branches has to come later.
  const literal = covered === NEVER ? ownLiteralOf(config) : literalOf(config.value, true);
  outcome.isDevelopment = fitsDevelopment(context, build, or(covered, whereAny(build.uglifiers)));
  const value = outcome.isDevelopment ? 'development' : 'none';
  context.change(
    literal ?? config.value,
    `Set \`mode: '${value}'\`: without one, webpack now builds for production.`,
    (edit) =>
      literal
        ? setIn(edit, literal, 'mode', value, modePosition(literal))
        : edit.set(config.value, 'mode', value, { first: true }),
  );
}

function keepCommentsUnderFlag(context: Context, build: Build, outcome: Outcome): void {
  if (!build.hasFlag || build.uglifiers.length > 0 || !hasLicenceComments(context, build)) return;
  outcome.hasMinimizer = true;
  context
    .as('w3-uglify')
    .change(build.config.value, 'Added `TerserPlugin`, so that licence comments stay in the minified files.', (edit) =>
      setOwn(edit, build.config, 'optimization.minimizer', [terserPlugin(edit, {}, needsMaps(context, [build]))]),
    );
}
