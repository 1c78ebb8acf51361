// css-loader before 1 minified when told to by its own option, by `LoaderOptionsPlugin`, by `-p` or by webpack 1's Uglify.
import {
  addBesidePlugin,
  and,
  any,
  type Apply,
  asWritten,
  besidePlugins,
  builtInName,
  canWrite,
  code,
  type Context,
  entriesOf,
  type Entry,
  equalsConstant,
  existenceOf,
  findExpression,
  formsAt,
  formsOf,
  type Guard,
  guardOf,
  implies,
  type Instance,
  instancesIn,
  isBuiltIn,
  isOpaque,
  listingsOf,
  type MigrationEditor,
  NEVER,
  type NewValue,
  NOT_FOR_THE_PRESET,
  NOT_PLAIN,
  objectsIn,
  optionsOf,
  optionWrites,
  or,
  ownLiteralOf,
  read,
  toPlain,
  truthiness,
  unless,
  type UseItem,
  whenValue,
  writtenUseItems,
} from '#kit';
import { asTest, CERTAIN, conditionAt, type Test, testsOf } from '#kit/syntax';
import { isExtractText } from '../../shared/old-arguments.js';
import { removeMinimize } from './css-option.js';
import { type Build, type Outcome, whereAny } from './facts.js';
import { terserPlugin } from './terser.js';

const PACKAGE = 'css-minimizer-webpack-plugin';
const MINIFIERS = /^(optimize-css-assets|css-minimizer|csso)-webpack-plugin$/;
const EXTRACTORS = /^(extract-text-webpack-plugin|mini-css-extract-plugin)$/;

function cssMinimizer(context: Context, edit: MigrationEditor): NewValue {
  edit.needs(PACKAGE);
  const plugin = edit.importOf(PACKAGE, { name: 'CssMinimizerPlugin' });
  // An object as `minimize` held cssnano's settings. Those that the default preset lacks are off there anyway.
  const settings = context
    .uses('css-loader')
    .flatMap((use) => optionWrites(use, ['minimize']).flatMap(({ value }) => objectsIn(value)))
    .flatMap((object) => entriesOf(object))
    .filter(({ key, value }) => !NOT_FOR_THE_PRESET.test(key) && toPlain(value) !== NOT_PLAIN);
  if (settings.length === 0) return code`new ${plugin}()`;
  const preset = Object.fromEntries(settings.map(({ key, value }) => [key, toPlain(value) as NewValue]));
  return code`new ${plugin}(${{ minimizerOptions: { preset: ['default', preset] } }})`;
}

const whereOn = (entries: Entry[]): Guard =>
  any(entries.map(({ value, when }) => asWritten(and(when, truthiness(value)))));

export function keepCssMinified(context: Context, build: Build, outcome: Outcome): void {
  const { plan } = context;
  const { config, branches } = build;
  const report = context.as('w3-css-minify');
  const switches = instancesIn(config, isBuiltIn(/^LoaderOptionsPlugin$/)).flatMap((instance) => {
    const [options] = optionsOf(instance.value);
    const entries = options ? entriesOf(options, 'minimize') : [];
    return entries.length > 0 ? [{ ...instance, entries, when: and(instance.when, whereOn(entries)) }] : [];
  });
  const uglifiers = plan.from === 1 ? build.uglifiers.filter(({ value }) => builtInName(value)) : [];
  const canMinify = plan.crosses('css-loader', 1) && (plan.from < 4 || plan.before('css-loader') !== undefined);
  const uses = (canMinify ? context.rulesOf(config) : [])
    .flatMap(writtenUseItems)
    .filter(({ name }) => name?.package === 'css-loader');
  const told = whereAny([...switches, ...uglifiers]);
  const facts = uses.map((use) => {
    const own = optionWrites(use, ['minimize']);
    const exists = and(branches, and(existenceOf(use.rule), asWritten(use.when)));
    const obeys = unless(exists, asWritten(any(own.map(({ when }) => when))));
    return {
      use,
      own,
      obeys,
      extracted: and(exists, extractionOf(use)),
      minified: or(and(exists, whereOn(own)), and(obeys, told)),
    };
  });
  const extracted = any(facts.map((fact) => fact.extracted));
  const minified = any(facts.map((fact) => and(fact.extracted, fact.minified)));
  const byFlag = build.hasFlag && plan.from < 4 && facts.some((fact) => and(fact.obeys, fact.extracted) !== NEVER);
  const options = facts.flatMap(({ own }) => own);
  const [at = switches[0]?.value ?? uglifiers[0]?.value ?? config.value] = options;

  const inline = facts.find(
    (fact) => unless(build.hasFlag ? or(fact.minified, fact.obeys) : fact.minified, fact.extracted) !== NEVER,
  );
  if (inline && extracted === NEVER)
    report.note(
      inline.use.entry,
      'css-loader no longer minifies the styles that stay inside the scripts. Add postcss-loader with cssnano to keep them small.',
    );
  const spent = switches.flatMap(({ entries }) => entries);
  for (const entry of plan.from < 4 || canMinify ? spent : [])
    report.change(entry, 'Removed `minimize` from `LoaderOptionsPlugin`: loaders no longer minify.', (edit) =>
      edit.remove(entry),
    );
  for (const { use, own } of facts) {
    for (const entry of own)
      report.change(entry, "Removed css-loader's `minimize`, which it no longer has.", (edit) =>
        removeMinimize(edit, use, entry),
      );
  }
  if ((minified === NEVER && !byFlag) || hasCssMinifier(build)) return;

  const production = or(outcome.production, productionOf(build));
  const asMinimizer: Apply = (edit) => {
    const literal = ownLiteralOf(config) ?? config.value;
    const scripts = outcome.hasMinimizer ? [] : [defaultMinimizer(context, edit)];
    edit.append(config.value, 'optimization.minimizer', cssMinimizer(context, edit), scripts, besidePlugins(literal));
  };
  const followsMode = and(extracted, production) === minified || (byFlag && implies(minified, production));
  const tests = [...options, ...spent].flatMap((entry) => {
    const written = findExpression(entry);
    return written ? [asTest(written, entry.value)] : [];
  });
  const extractors = instancesIn(
    config,
    (value) => isExtractText(value) || value.package === 'mini-css-extract-plugin',
  );
  const beside = [...extractors, ...switches, ...uglifiers].map((anchor) =>
    besideAnchor(context, anchor, extracted, minified, tests),
  );
  // With `-p` beside a condition of its own, it takes both.
  const chosen = followsMode ? undefined : beside.find((apply) => apply && canWrite(apply));
  const message = 'Added css-minimizer-webpack-plugin, since css-loader no longer minifies.';
  if (chosen) report.change(at, message, chosen);
  if (followsMode || (byFlag && !implies(extracted, minified))) report.change(at, message, asMinimizer);
  else if (!chosen)
    report.manual(
      at,
      'css-loader no longer minifies, and the condition under which it did cannot be carried over.',
      `Add ${PACKAGE} to \`plugins\` under that condition.`,
    );
}

/** webpack 4 has no `'...'`. */
function defaultMinimizer({ plan }: Context, edit: MigrationEditor): NewValue {
  return plan.to >= 5 ? '...' : terserPlugin(edit, {}, true);
}

function extractionOf({ rule, extracted, when }: UseItem): Guard {
  if (extracted) return guardOf(extracted.role === 'use');
  const extractors = writtenUseItems(rule).filter(
    (item) => !item.extracted && EXTRACTORS.test(item.name?.package ?? ''),
  );
  return asWritten(and(when, whereAny(extractors)));
}

function hasCssMinifier({ config }: Build): boolean {
  const minimizers = formsAt(config.value, 'optimization.minimizer').flatMap((list) =>
    list.kind === 'array' ? list.items : [],
  );
  return (
    instancesIn(config, (value) => MINIFIERS.test(value.package)).length > 0 ||
    minimizers.some(({ value }) =>
      formsOf(value).some((form) => form.kind === 'external' && MINIFIERS.test(form.package)),
    )
  );
}

/** Where a `mode` that the config has already is `production`. */
const productionOf = ({ config }: Build): Guard =>
  asWritten(
    whenValue(read(config.value, 'mode'), (form) =>
      isOpaque(form)
        ? equalsConstant(form, 'production')
        : guardOf(form.kind === 'primitive' && form.value === 'production'),
    ),
  );

/** In `plugins` it works whatever the mode, so scripts that were not minified stay so. */
function besideAnchor(
  context: Context,
  anchor: Instance,
  extracted: Guard,
  minified: Guard,
  own: Test[],
): Apply | undefined {
  const { value, config } = anchor;
  const listed = whereAny(instancesIn(config, (other) => other.origin?.node === value.origin?.node));
  if (!implies(minified, listed)) return undefined;
  const [at] = listingsOf(context, value);
  const tests = [...own, ...testsOf(context, config)];
  const condition =
    at && conditionAt(at, [{ tests, via: config.value.via, given: and(listed, extracted), wanted: minified }]);
  if (!condition) return undefined;
  return (edit) =>
    addBesidePlugin(
      context,
      edit,
      value,
      condition === CERTAIN ? cssMinimizer(context, edit) : code`...${condition([cssMinimizer(context, edit)], [])}`,
    );
}
