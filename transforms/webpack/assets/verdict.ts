// Whether a rule's asset loader can become an asset module without the application noticing.
import path from 'node:path';
import {
  applicationOf,
  asWritten,
  atLeast,
  canWrite,
  constantOf,
  type Context,
  EditRefused,
  effectsOf,
  entriesOf,
  type Entry,
  formsAt,
  formsOf,
  hostOfRule,
  implies,
  type Import,
  importsThrough,
  isOnRule,
  isOpaque,
  matchRule,
  matchTree,
  NEVER,
  type ObjectValue,
  optionEntriesOf,
  type Origin,
  overlaps,
  read,
  ruleTreeOf,
  stringOf,
  USE_KEYS,
  type UseItem,
  writesOf,
  writtenUseItems,
} from '#kit';
import { isInside } from '#kit/project';
import {
  ancestorsOf,
  codeAround,
  contains,
  giveOwnCopies,
  locationOf,
  readsOfEntry,
  signatureOf,
  ValueEditor,
} from '#kit/syntax';
import { convert } from './convert.js';
import type { Obstacle } from './obstacles.js';
import { ASSET_LOADERS, optionsObjectOf, type Settings, settingsOf } from './settings.js';

export interface Verdict {
  item: UseItem;
  imports: Import[];
  /** What its options translate to, even if the loader has to stay. */
  settings?: Settings;
  /** Why the loader stays. */
  obstacle?: Obstacle;
  /** The loader gave `{ default }` to `require`. */
  wasEsModule: boolean;
}

/** A chain writes no `use` property, only a call for each item. */
const placeOf = ({ property, entry }: UseItem): unknown => (property.site ?? entry.site)?.node;

export const verdictsOf = (context: Context): Verdict[] => context.cached(judgeAll);

function judgeAll(context: Context): Verdict[] {
  const items = ASSET_LOADERS.flatMap((name) => context.uses(name));
  const own = items.filter(({ rule }) => !hostOfRule(rule));
  const imports = new Map(own.map((item) => [item, importsThrough(context, item.rule)]));
  const all = own.map((item) => {
    const twins = own.filter((other) => placeOf(other) === placeOf(item));
    return judge(
      context,
      item,
      imports.get(item) ?? [],
      twins.flatMap((other) => imports.get(other) ?? []),
    );
  });
  // One rule can serve several configs, and stays if any of them needs it to.
  const obstacleFor = ({ item }: Verdict): Obstacle | undefined =>
    all.find((other) => other.obstacle && placeOf(other.item) === placeOf(item))?.obstacle ??
    obstacleInTwins(
      context,
      all.filter((other) => placeOf(other.item) === placeOf(item)),
    );
  return all.map((verdict) => ({ ...verdict, obstacle: verdict.obstacle ?? obstacleFor(verdict) }));
}

/** For the rules that one helper makes: they need different settings, and its calls cannot be written out. */
function obstacleInTwins(context: Context, twins: Verdict[]): Obstacle | undefined {
  const at = twins[0]?.item.property.site;
  if (!at || twins.length < 2) return undefined;
  // As in `{ ...images, options: { …, emitFile: false } }`, where `type` would come along and `options` stay.
  if (new Set(twins.map(({ item }) => optionEntriesOf(item)[0]?.site?.node)).size > 1)
    return { id: 'asset-placeholders', why: 'another rule copies this one, and gives the loader other options' };
  const written = twins.map(({ settings }) => signatureOf([settings?.type, settings?.fields(new ValueEditor())]));
  if (new Set(written).size === 1) return undefined;
  const shared = codeAround(context, at);
  return canWrite((edit) => giveOwnCopies(edit, shared, shared.items))
    ? undefined
    : { id: 'asset-placeholders', why: 'the same code makes rules that need different settings' };
}

/** `served` are the imports of every rule that the same code makes, since what is written there must suit them all. */
function judge(context: Context, item: UseItem, imports: Import[], served: Import[]): Verdict {
  const { plan, project } = context;
  const loader = item.name?.package ?? '';
  const options = optionsObjectOf(item);
  const asked = options ? constantOf(read(options, 'esModule')) : undefined;
  const wasEsModule =
    typeof asked === 'boolean'
      ? asked
      : atLeast(plan.before(loader) ?? '0', context.catalogue.get(loader)?.esModuleSince ?? 0);
  const folder = stringOf(context.configs.flatMap(({ value }) => formsAt(value, 'context'))[0]) ?? project.root;
  const result = settingsOf(item, {
    plan,
    imports: served,
    hasDigests: plan.reaches('webpack', '5.108.0') && !plan.target,
    containsPath:
      plan.reaches('webpack', '5.114.0') && !plan.target && served.some(({ resource }) => !isInside(folder, resource)),
  });
  const settings = 'type' in result ? result : undefined;
  const inSources = obstacleInSources(context, item, imports, wasEsModule);
  const obstacle =
    obstacleInRules(context, item, imports) ??
    obstacleInMerges(context, item) ??
    obstacleInUrls(context, options) ??
    obstacleInSearches(context, loader) ??
    obstacleInReads(item) ??
    inSources ??
    (settings ? obstacleInWriting(item, settings) : (result as Obstacle));
  return { item, imports, settings, obstacle, wasEsModule };
}

/** As in `rules.find((rule) => rule.loader === 'file-loader')`, which would find nothing. */
function obstacleInSearches({ evaluations }: Context, loader: string): Obstacle | undefined {
  const search = evaluations
    .flatMap(({ lookups }) => lookups)
    .find(({ file, node, found }) => found.has('a match') && file.slice(node).includes(loader));
  return (
    search && {
      id: 'asset-placeholders',
      why: `line ${locationOf(search).line} of ${path.basename(search.file.path)} looks for it by name`,
    }
  );
}

/** As in `{ ...images.options }`, which would be empty. An assignment to one of them is an option like the others. */
function obstacleInReads(item: UseItem): Obstacle | undefined {
  const isAssignedTo = (at: Origin): boolean =>
    ancestorsOf(at).some((node) => node.type === 'AssignmentExpression' && contains(node.left, at.node));
  const reader = optionEntriesOf(item)
    .flatMap(readsOfEntry)
    .find((at) => !isAssignedTo(at));
  return reader && { id: 'asset-placeholders', why: `line ${locationOf(reader).line} reads its options` };
}

/** An asset module's name cannot start with a slash, which the URL needs where a public path does not end in one. */
function obstacleInUrls(context: Context, options: ObjectValue | null | undefined): Obstacle | undefined {
  if (
    !options ||
    !stringOf(read(options, 'outputPath'))?.startsWith('/') ||
    entriesOf(options, 'publicPath').length > 0
  )
    return undefined;
  const publicPaths = [
    ...context.configs.flatMap(({ value }) => formsAt(value, 'output.publicPath')),
    ...context.uses('mini-css-extract-plugin').flatMap(({ holder }) => formsAt(holder, 'options.publicPath')),
  ].flatMap((form) => stringOf(form) ?? []);
  return publicPaths.some((text) => /[^/]$/.test(text) && text !== 'auto')
    ? { id: 'asset-name-escape', why: 'its `outputPath` brings the slash that `publicPath` lacks' }
    : undefined;
}

function obstacleInSources(
  context: Context,
  { rule }: UseItem,
  imports: Import[],
  wasEsModule: boolean,
): Obstacle | undefined {
  const shown = ({ file }: Import): string => path.relative(context.project.root, file);
  const reader = imports.find(({ form }) => wasEsModule && (form === 'require-default' || form === 'require'));
  if (reader)
    return {
      id: 'asset-es-module',
      why: `${shown(reader)} expects \`require()\` to give an object with \`.default\`, and an asset module gives a string`,
    };
  const matches = (file: string): boolean => matchRule(rule.value, { path: file }, 5) !== NEVER;
  const inline = applicationOf(context).inlineRequests.find(
    ({ prefix, resource }) => prefix !== '!!' && matches(resource),
  );
  if (inline)
    return {
      id: 'asset-inline-request',
      why: `${shown(inline)} asks for \`${inline.request}\`, to which a rule's \`type\` would apply too`,
    };
  // A template whose name cannot be known, as from a glob, is taken for a page in `src`.
  const templates = context
    .calls('html-webpack-plugin')
    .flatMap(({ call }) => formsAt(call?.args[0], 'template'))
    .flatMap((form) => (isOpaque(form) ? 'src/index.html' : (stringOf(form) ?? [])));
  const template = templates.find(
    (file) => !file.startsWith('!!') && matches(path.resolve(context.project.root, file.replace(/.*!/, ''))),
  );
  return template === undefined
    ? undefined
    : { id: 'asset-chained', why: 'html-webpack-plugin needs a loader to turn its template into JavaScript' };
}

function obstacleInRules(context: Context, item: UseItem, imports: Import[]): Obstacle | undefined {
  const items = writtenUseItems(item.rule);
  const before = items
    .slice(
      0,
      items.findIndex(({ loader }) => loader === item.loader),
    )
    .find(({ when }) => overlaps(when, item.when));
  if (before || item.extracted)
    return { id: 'asset-chained', why: `${before?.name?.package ?? 'another loader'} works on its result` };
  const isReassigned = USE_KEYS.flatMap((key) => writesOf(item.rule.value, key)).some(
    (entry) =>
      entry.site?.node !== item.property.site?.node &&
      [entry, item.property].some(({ site }) => site?.kind === 'assignment'),
  );
  if (item.link || isReassigned || !implies(asWritten(item.rule.value.born), asWritten(item.when)))
    return { id: 'asset-chained', why: 'the rule has it on some branches only' };

  const endings = new Map(imports.map(({ resource }) => [path.dirname(resource) + path.extname(resource), resource]));
  for (const config of context.configs.filter((each) => context.rulesOf(each).includes(item.rule))) {
    const tree = ruleTreeOf(config, 5);
    for (const resource of [...endings.values()].slice(0, 20)) {
      const subject = { path: resource };
      const { loaders } = effectsOf(matchTree(tree, subject, { major: 5, ignoreUnseen: true }), subject);
      const own = loaders.findIndex((each) => each.item.loader === item.loader);
      const rival = loaders.find(
        (each, at) =>
          own >= 0 &&
          at < own &&
          each.item.rule.value !== item.rule.value &&
          implies(loaders[own]?.when ?? NEVER, each.when),
      );
      if (rival && !ASSET_LOADERS.includes(rival.item.name?.package ?? '')) {
        return {
          id: 'asset-overlap',
          why: `${rival.item.name?.package ?? 'a loader'} of another rule works on its result for ${path.basename(resource)}`,
        };
      }
    }
  }
  return undefined;
}

/** webpack-merge's smart functions join rules that have the same `test`, and know nothing of `type` and `generator`. */
function obstacleInMerges({ calls, evaluations }: Context, { rule }: UseItem): Obstacle | undefined {
  if (calls('webpack-merge', /^(smart|smartStrategy|mergeWithRules)$/).length === 0) return undefined;
  const tests = entriesOf(rule.value, 'test');
  const patternsOf = (entries: Entry[]): string[] =>
    entries
      .flatMap(({ value }) => formsOf(value))
      .flatMap((form) => (form.kind === 'regexp' ? String(form.value) : []));
  const own = patternsOf(tests);
  const places = evaluations
    .flatMap(({ objects }) => objects)
    .flatMap((object) => writesOf(object, 'test'))
    .filter((entry) => patternsOf([entry]).some((pattern) => own.includes(pattern)));
  return new Set(places.map(({ site }) => site?.node)).size > 1
    ? { id: 'asset-overlap', why: 'webpack-merge joins this rule with another by their loaders' }
    : undefined;
}

function obstacleInWriting(item: UseItem, settings: Settings): Obstacle | undefined {
  const apart = { id: 'asset-placeholders', why: 'its options are put together away from the rule' };
  // An export of another file would be left behind with nothing to do.
  if (
    item.holder?.origin &&
    item.holder.origin.file !== (item.property.site ?? item.entry.site)?.file &&
    !isOnRule(item)
  )
    return apart;
  try {
    convert(new ValueEditor(), item, settings);
    return undefined;
  } catch (error) {
    if (!(error instanceof EditRefused)) throw error;
    return apart;
  }
}
