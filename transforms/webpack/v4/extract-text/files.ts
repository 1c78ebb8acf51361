// Which stylesheet goes into which file. The old plugin decided that by instance and `allChunks`; now cache groups do.
import type { Node } from '@babel/types';
import {
  ALWAYS,
  applicationOf,
  besidePlugins,
  branchesOf,
  code,
  type Context,
  copyOf,
  type Editor,
  entriesOf,
  type Entry,
  type External,
  importsThrough,
  type Instance,
  instancesIn,
  isBuiltIn,
  matchCondition,
  NEVER,
  type NewValue,
  overlaps,
  ownLiteralOf,
  refuse,
  type Rule,
  stringOf,
  truthOf,
  type WholeConfig,
  writtenUseItems,
} from '#kit';
import { startOf } from '#kit/syntax';
import { isExtractText, settingsOfExtractText } from '../../shared/old-arguments.js';
import { UNSEEN_ENTRIES } from '../commons/layout.js';
import { entryNamesOf } from '../commons/vendor-entries.js';

const STYLES = { type: 'css/mini-extract', chunks: 'all', enforce: true };

function addGroup(edit: Editor, config: WholeConfig, key: string, fields: Record<string, NewValue>): void {
  const position = besidePlugins(ownLiteralOf(config) ?? config.value);
  edit.set(config.value, ['optimization', 'splitChunks', 'cacheGroups', key], { ...fields, ...STYLES }, position);
}

function onlyEntryOf(config: WholeConfig): string | undefined {
  const [name, other] = entryNamesOf(config, branchesOf(config));
  return other === undefined && name !== UNSEEN_ENTRIES ? name : undefined;
}

/** With `allChunks`, the styles of chunks that load on demand were in the entry's file. Gives each new `filename`. */
export function keepOneFile(context: Context, edit: Editor): Map<Node | undefined, NewValue> {
  const filenames = new Map<Node | undefined, NewValue>();
  for (const config of context.configs) {
    const taker = instancesIn(config, isExtractText).find(({ value }) => {
      const setting = settingsOfExtractText(value).get('allChunks');
      return setting && truthOf(setting.value) !== false;
    });
    const name = onlyEntryOf(config);
    if (!taker || name === undefined || context.plan.to < 5 || !loadsStylesOnDemand(context, config)) continue;
    // Where the runtime has a file of its own, an `import()` at start-up would fetch the entry's chunk a second time.
    const needsOwnChunk = instancesIn(config, isBuiltIn(/^CommonsChunkPlugin$/)).length > 0 && name !== 'styles';
    addGroup(edit, config, 'styles', { name: needsOwnChunk ? 'styles' : name });
    const filename = settingsOfExtractText(taker.value).get('filename')?.value;
    if (!needsOwnChunk || filename?.kind === 'function' || stringOf(filename)?.includes('[name]') === false) continue;
    const template = templateOf(taker.value);
    filenames.set(
      taker.value.origin?.node,
      code`({ chunk }) => ${template}.replace('[name]', chunk.name === 'styles' ? ${name} : '[name]')`,
    );
  }
  return filenames;
}

function loadsStylesOnDemand(context: Context, config: WholeConfig): boolean {
  const application = applicationOf(context, config);
  const { imports } = application;
  const splits = imports.filter(({ form, file, at }) => {
    const split = application.textOf(file).search(/\brequire(\.ensure\(|\(\s*\[)/);
    return form === 'dynamic' || (split >= 0 && startOf(at.node) >= split);
  });
  const reached = new Set(splits.map(({ resource }) => resource));
  for (const file of reached) for (const each of imports) if (each.file === file) reached.add(each.resource);
  return [...reached].some((file) => /\.(s?css|sass|less|styl|vue)$/.test(file));
}

/** For configs with several instances: the `filename` of the one that stays, and null for each that goes. */
export function joinInstances(context: Context, edit: Editor): Map<Node | undefined, NewValue> {
  const result = new Map<Node | undefined, NewValue>();
  for (const config of context.configs) {
    const all = instancesIn(config, isExtractText);
    // A list that one branch extends has each of its plugins once for each branch.
    const instances = all
      .filter((one) => all.some((other) => other.value !== one.value && overlaps(one.when, other.when)))
      .filter((one, at, others) => others.findIndex(({ value }) => value === one.value) === at);
    if (instances.length === 0) continue;
    const at = instances[0]?.value.origin;
    if (new Set(instances.map(({ value }) => value.origin?.node)).size < instances.length)
      refuse(at, 'One piece of code makes several instances.');
    const templates = instances.map(({ value }) => stringOf(settingsOfExtractText(value).get('filename')?.value));
    const isAlike = templates[0] !== undefined && new Set(templates).size === 1;
    const tests = instances.map((instance) => (isAlike ? undefined : testFor(context, instance, instances)));
    // The one whose files are hardest to describe takes all that is left.
    const kept = instances[Math.max(0, tests.indexOf(undefined))] as Instance;
    for (const { value } of instances) result.set(value.origin?.node, value === kept.value ? undefined : null);
    if (isAlike) continue;
    const entry = onlyEntryOf(config);
    let filename: NewValue = templateOf(kept.value);
    instances.forEach((instance, index) => {
      if (instance === kept) return;
      const [test, template] = [tests[index], templates[index]];
      const isFixed = template !== undefined && !/\[(name|id)\]/.test(template);
      if (!test || template === undefined || (!isFixed && entry === undefined) || context.plan.to < 5)
        return refuse(
          instance.value.origin,
          'The config has several instances, whose files no cache group can tell apart.',
        );
      const file = template.replaceAll('[name]', entry ?? '').replace(/\[hash\b/g, '[fullhash');
      const name = `${/([a-z]+)[^/]*$/i.exec(file.replace(/\[[^\]]*\]/g, ''))?.[1] ?? 'more'}Styles${index > 1 ? index : ''}`;
      addGroup(edit, config, name, { name, test: copyOf(test) });
      filename = code`chunk.name === ${name} ? ${file} : ${filename}`;
    });
    result.set(kept.value.origin?.node, code`({ chunk }) => (${filename})`);
  }
  return result;
}

function templateOf(plugin: External): NewValue {
  const setting = settingsOfExtractText(plugin).get('filename');
  if (!setting || setting.value.kind === 'function')
    return refuse(plugin.origin, 'One of several instances has no plain `filename`.');
  const text = stringOf(setting.value);
  return text?.includes('[hash') ? text.replace(/\[hash\b/g, '[fullhash') : copyOf(setting.at);
}

const rulesOf = (context: Context, { config, value }: Instance): Rule[] =>
  context
    .rulesOf(config)
    .filter((rule) =>
      writtenUseItems(rule).some(({ extracted }) => extracted?.call.call?.callee.owner?.identity === value.identity),
    );

/** The `test` or `include` of the instance's one rule, if it takes all of its stylesheets and none of the others'. */
function testFor(context: Context, instance: Instance, instances: Instance[]): Entry | undefined {
  const [rule, another] = rulesOf(context, instance);
  if (!rule || another) return undefined;
  const others = instances.filter((other) => other !== instance).flatMap((other) => rulesOf(context, other));
  const filesOf = (each: Rule): string[] => importsThrough(context, each).map(({ resource }) => resource);
  const [own, foreign] = [filesOf(rule), others.flatMap(filesOf)];
  const textOf = ({ value }: Entry): string =>
    String(value.kind === 'regexp' || value.kind === 'primitive' ? value.value : '');
  return ['test', 'include']
    .flatMap((key) => entriesOf(rule.value, key))
    .find((entry) => {
      const isOwn =
        textOf(entry) !== '' &&
        others.every((other) => entriesOf(other.value, entry.key).every((each) => textOf(each) !== textOf(entry)));
      const match = (file: string): unknown => matchCondition(entry.value, file, 5);
      return isOwn && own.every((file) => match(file) === ALWAYS) && foreign.every((file) => match(file) === NEVER);
    });
}
