// Every mode but `none` defines `process.env.NODE_ENV`, which the bundle must still see as it did.
import {
  and,
  any,
  applicationOf,
  builtInName,
  code,
  type Context,
  type Definite,
  type Fields,
  formsAt,
  type Guard,
  has,
  implies,
  isForBrowser,
  NEVER,
  not,
  or,
  presence,
  setOwn,
  unless,
  webpackExport,
} from '#kit';
import { type Invocation, nodeNeedsOf, PROVIDERS } from '#kit/project';
import { type Build, buildsOf, type Outcome } from './facts.js';
import { readsNodeEnv } from './node-env.js';

const OTHER_THAN_PRODUCTION_TEST =
  /(?<!['"]production['"]\s*[!=]==?\s*)\bprocess\.env\.NODE_ENV\b(?!\s*[!=]==?\s*['"]production['"])/;

/** Such code cannot tell `development` from a `NODE_ENV` that is undefined. */
const asksOnlyForProduction = (context: Context, { config }: Build): boolean =>
  applicationOf(context, config).search(OTHER_THAN_PRODUCTION_TEST) === undefined;

const definedAs = ({ definitions }: Build, value: string): Guard => any(definitions.map(({ is }) => is(value)));

/** Whether the branches that do not minify can be `development`, which brings `eval` and its own `NODE_ENV`. */
export function fitsDevelopment(context: Context, build: Build, minified: Guard): boolean {
  const { config, runs, branches, defined, hasFlag } = build;
  const rest = unless(branches, minified);
  const plain = runs.filter((run) => !run.mode);
  const isServed =
    runs.length > 0 ? plain.every(({ serve }) => serve) : has(config.value, 'devServer') && minified === NEVER;
  if (rest === NEVER || !(implies(rest, presence(config.value, 'devtool')) || (isServed && runs.length > 0)))
    return false;
  if (!implies(and(rest, defined), definedAs(build, 'development'))) return false;
  if (implies(rest, defined)) return true;
  return (
    (isServed || readsNodeEnv(context, config)) &&
    implies(minified, definedAs(build, 'production')) &&
    !(hasFlag && context.plan.from === 1 && defined === NEVER) &&
    asksOnlyForProduction(context, build)
  );
}

export function keepNodeEnv(context: Context, build: Build, { production, isDevelopment }: Outcome): void {
  const { config, runs, branches, defined, definitions } = build;
  const defines = ({ shortcut, args }: Invocation): boolean =>
    (shortcut === '-p' && context.plan.from > 1) || args.some((arg) => arg.includes('process.env.NODE_ENV='));
  const flagDefines = runs.some(defines);
  const known = isDevelopment ? or(defined, not(production)) : defined;
  const isHarmless = (run: Invocation): boolean =>
    defines(run) || (run.shortcut === '-d' && asksOnlyForProduction(context, build));
  const isAlwaysFlagged = runs.length > 0 && runs.every(isHarmless);
  const isUnset = !implies(branches, known) && !isAlwaysFlagged && readsNodeEnv(context, config);
  const isSetByScripts = runs.length > 0 && runs.every(({ nodeEnv, serve }) => serve || nodeEnv === 'production');
  const differs = !implies(and(production, defined), definedAs(build, 'production')) && !isSetByScripts;
  const modeWouldDefine =
    unless(production, defined) !== NEVER ||
    (runs.some((run) => run.mode && !isHarmless(run)) && !implies(branches, defined));
  if (differs || (isUnset && modeWouldDefine && !flagDefines)) {
    context.change(
      definitions[0]?.instance.value ?? config.value,
      'Set `optimization.nodeEnv: false`, so that the mode does not change `process.env.NODE_ENV`.',
      (edit) => setOwn(edit, config, 'optimization.nodeEnv', false),
    );
  }
  const isLeftToFlags = runs.every((run) => run.mode) || implies(unless(branches, defined), production);
  if (!isUnset || !isForBrowser(config) || (flagDefines && isLeftToFlags)) return;
  leaveUndefined(context, build, flagDefines);
  if (!modeWouldDefine || flagDefines || (production === NEVER && !build.hasFlag)) return;
  context.note(
    config.value,
    'The minified build never set `process.env.NODE_ENV`, so packages keep their development code. To let the mode set it, remove `nodeEnv: false` and any definition of it as `undefined`.',
  );
}

/** The literals that a list is made from. */
const sourcesOf = (list: Definite): unknown[] =>
  list.kind === 'array'
    ? [list.origin?.node ?? list, ...(list.parts ?? []).flatMap(({ value }) => sourcesOf(value))]
    : [];

/** webpack 4 still has a `process` for browsers, and webpack 5 gets one where the application needs it anyway. */
function leaveUndefined(context: Context, { config }: Build, flagDefines: boolean): void {
  if (context.plan.to < 5 || nodeNeedsOf(context, config).globals.has('process')) return;
  // Two definitions of one name conflict, and the list of plugins may serve other configs too.
  const lists = new Set(formsAt(config.value, 'plugins').flatMap(sourcesOf));
  const definitions = buildsOf(context)
    .filter(
      (other) =>
        other.config === config ||
        formsAt(other.config.value, 'plugins')
          .flatMap(sourcesOf)
          .some((node) => lists.has(node)),
    )
    .flatMap((other) => other.definitions);
  const isAlone = definitions.length === 0 && !flagDefines;
  const hasTable = definitions.some(({ entry, instance }) => !entry && builtInName(instance.value) === 'DefinePlugin');
  const table: Fields = isAlone ? { 'process.env.NODE_ENV': 'undefined' } : { 'process.env': {} };
  context.change(
    config.value,
    '`process.env.NODE_ENV` was undefined in the bundle, and stays so now that there is no `process`.',
    (edit) => {
      const plugin = hasTable
        ? code`new ${webpackExport(edit, 'ProvidePlugin')}(${{ process: PROVIDERS.get('process') }})`
        : code`new ${webpackExport(edit, 'DefinePlugin')}(${table})`;
      edit.append(config.value, 'plugins', plugin);
      if (hasTable) edit.needs('process');
    },
  );
}
