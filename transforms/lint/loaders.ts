// Loaders that get in one another's way, and files that get none.
import path from 'node:path';
import {
  and,
  applicationOf,
  asWritten,
  atLeast,
  builtInName,
  type Check,
  type Context,
  type Editor,
  type Effects,
  formsAt,
  type Guard,
  has,
  hasHiddenOptions,
  listed,
  nameOf as fileName,
  surely,
  type Mistake,
  NOT_PLAIN,
  optionEntriesOf,
  optionOf,
  originOfUse,
  overlaps,
  pluginsOf,
  refuse,
  stringOf,
  toPlain,
  type UseItem,
  type WholeConfig,
  writtenUseItems,
} from '#kit';
import { isRange, rangesOverlap } from '#kit/project';
import { contains, originalOf } from '#kit/syntax';
import { completeConfigs, isSure } from './certainty.js';
import { type Handling, handlingsOf, rulesOfConfigs } from './requests.js';

type Applied = Effects['loaders'][number];

const nameOf = ({ name }: UseItem): string => name?.package ?? name?.request ?? '';

const pairsOf = <T>(items: T[]): [T, T][] => items.flatMap((a, at) => items.slice(at + 1).map((b): [T, T] => [a, b]));

function meet(config: WholeConfig, a: { when: Guard }, b: { when: Guard }): boolean {
  const [one, other] = [asWritten(a.when), asWritten(b.when)];
  const built = { ...config, when: asWritten(config.when) };
  // A rule that only perhaps matches leaves even the narrower of the two open.
  return [one, other].some((given) => !hasDoubt(given) && isSure(built, given, and(one, other)));
}

const hasDoubt = (guard: Guard): boolean => surely(guard) !== guard;

/** What these give is no longer what they take. */
const ONCE =
  /^(css|style|vue-style|sass|less|stylus|file|url|raw|html|json|vue|svelte|ts)-loader$|^(mini-css-extract-plugin|@svgr\/webpack)$/;
const ASSET_LOADER = /^(file|url|raw|svg-url)-loader$/;

function isRepeat({ item: a }: Applied, { item: b }: Applied): boolean {
  if (!a.name || nameOf(a) !== nameOf(b)) return false;
  const isAlike = a.query === b.query && [a, b].flatMap(optionEntriesOf).length === 0;
  return ONCE.test(nameOf(a)) || (isAlike && nameOf(a) === 'babel-loader');
}

export const loaderTwice: Check = {
  id: 'loader-twice',
  description: 'A file that gets one loader twice.',
  *run(context) {
    const doubled = new Set<unknown>();
    for (const { config, request, loaders } of handlingsOf(context)) {
      const repeats = pairsOf(loaders).filter(([a, b]) => isRepeat(a, b) && meet(config, a, b));
      // One finding for two rules, however many loaders they share.
      const [first] = repeats;
      if (!first) continue;
      const names = repeats.filter(
        ([a, b]) => a.item.rule === first[0].item.rule && b.item.rule === first[1].item.rule,
      );
      const isOneRule = first[0].item.rule === first[1].item.rule;
      if (!isOneRule && first[0].item.rule.entry.site?.node === first[1].item.rule.entry.site?.node) {
        const message = `${fileName(context, config.file.path)} gets this rule twice, so a file goes through its loaders twice.`;
        // Where the whole list is doubled, one finding says it all.
        if (!doubled.has(config.file))
          yield {
            at: [originOfUse(first[0].item)],
            message,
            example: request.path,
            next: 'Add, or merge in, what holds the rule only once.',
          };
        doubled.add(config.file);
        continue;
      }
      yield {
        at: first.map(({ item }) => originOfUse(item)).reverse(),
        message: `A file goes through ${listed(names.map(([{ item }]) => nameOf(item)))} twice, the second time as what the first has made of it.`,
        example: request.path,
        next: isOneRule
          ? 'Take one of the two out.'
          : 'Keep one of the two rules, or part them with `exclude` or `oneOf`.',
      };
    }
  },
};

export const assetTwice: Check = {
  id: 'asset-twice',
  description: 'A file that gets an asset loader and an asset type, or two asset loaders.',
  *run(context) {
    for (const handling of handlingsOf(context)) {
      const { config, request, types } = handling;
      const loaders = handling.loaders.filter(({ item }) => ASSET_LOADER.test(nameOf(item)));
      const example = request.path;
      for (const [a, b] of pairsOf(loaders).filter(
        ([a, b]) => nameOf(a.item) !== nameOf(b.item) && meet(config, a, b),
      )) {
        const message = `A file goes through both \`${nameOf(a.item)}\` and \`${nameOf(b.item)}\`, so the build has JavaScript in place of its contents.`;
        yield {
          at: [b, a].map(({ item }) => originOfUse(item)),
          message,
          example,
          next: 'Keep one of them for these files.',
        };
      }
      for (const loader of loaders) {
        const type = types.find((each) => stringOf(each.value)?.startsWith('asset') && meet(config, loader, each));
        const how = type
          ? `has the type \`${stringOf(type.value)}\``
          : isAssetByUrl(context, handling, loader) && 'is an asset to webpack, since a `url()` names it';
        if (!how) continue;
        yield {
          at: [originOfUse(loader.item), type?.entry],
          message: `A file goes through \`${nameOf(loader.item)}\` and also ${how}, so the build has JavaScript in place of its contents.`,
          example,
          next: `Take \`${nameOf(loader.item)}\` out, and let an asset type do its work.`,
        };
      }
    }
  },
};

/** Since 6, css-loader asks for a `url()` as `new URL()`, which webpack 5 makes an asset whatever its loaders. */
function isAssetByUrl(context: Context, { config, request, types, isOpen }: Handling, loader: Applied): boolean {
  const uses = context.uses('css-loader');
  const isDefault = (item: UseItem): boolean =>
    !hasHiddenOptions(item) &&
    ['url', 'esModule'].flatMap((key) => optionOf(item, key)).every(({ value }) => toPlain(value) === true);
  const isAsked =
    request.by?.form === 'url' && !request.by.request.startsWith('/') && !applicationOf(context, config).guessed;
  return (
    isAsked &&
    !isOpen &&
    types.length === 0 &&
    context.plan.reaches('css-loader', 6) &&
    uses.length > 0 &&
    uses.every(isDefault) &&
    meet(config, loader, loader)
  );
}

/** The order in which stylesheet loaders have to be listed. postcss-loader may stand anywhere after css-loader. */
const STYLE_STEPS = [
  /^((vue-|isomorphic-)?style|to-string)-loader$|^mini-css-extract-plugin$/,
  /^css-loader$/,
  /^(postcss|resolve-url)-loader$/,
  /^(sass|less|stylus)-loader$/,
];

const stepOf = (item: UseItem): number => STYLE_STEPS.findIndex((step) => step.test(nameOf(item)));

const isBackwards = (a: UseItem, b: UseItem): boolean =>
  stepOf(b) >= 0 && stepOf(a) > stepOf(b) && nameOf(b) !== 'postcss-loader';

function backwardsIn(items: (UseItem | Applied)[]): [UseItem, UseItem] | undefined {
  const parts = items.map((each) => ({ item: 'item' in each ? each.item : each, when: asWritten(each.when) }));
  // extract-loader turns css-loader's JavaScript back into CSS.
  if (parts.some(({ item }) => !item.name?.package || nameOf(item) === 'extract-loader')) return undefined;
  const [a, b] =
    pairsOf(parts).find(
      ([a, b]) => isBackwards(a.item, b.item) && overlaps(a.when, b.when) && b.item.extracted?.role !== 'fallback',
    ) ?? [];
  return a && b && [a.item, b.item];
}

const orderMistake = ([a, b]: [UseItem, UseItem]): Mistake => ({
  at: [originOfUse(a), originOfUse(b)],
  message: `\`${nameOf(a)}\` is listed before \`${nameOf(b)}\`, so it runs after it, on what it cannot read. Loaders run from last to first.`,
  next: `List \`${nameOf(b)}\` first.`,
});

export const loaderOrder: Check = {
  id: 'loader-order',
  description: 'Stylesheet loaders in an order that cannot work.',
  *run(context) {
    for (const items of rulesOfConfigs(context).map(writtenUseItems)) {
      const pair = backwardsIn(items);
      if (pair) yield { ...orderMistake(pair), fix: (edit) => reorder(edit, items) };
    }
    for (const { config, request, loaders } of handlingsOf(context)) {
      const pair = pairsOf(loaders).some(([a, b]) => isRepeat(a, b)) ? undefined : backwardsIn(loaders);
      const [a, b] = (pair ?? []).map((item) => loaders.find((loader) => loader.item === item));
      if (pair && a && b && a.item.rule !== b.item.rule && meet(config, a, b))
        yield { ...orderMistake(pair), example: request.path };
    }
  },
};

function reorder(edit: Editor, items: UseItem[]): void {
  const [first] = items as [UseItem];
  // Alternatives at one place of a list move together.
  const places = first.link ? items : items.filter((item, at) => item.entry !== items[at - 1]?.entry);
  const reversed = places.toReversed();
  const sorted = pairsOf(reversed).some(([a, b]) => isBackwards(a, b))
    ? places.toSorted((a, b) => stepOf(a) - stepOf(b))
    : reversed;
  const list = first.link ? first.loader.origin : first.list?.origin;
  const isOneList = items.every(
    (item) => stepOf(item) >= 0 && item.list === first.list && (first.link ? item.loader === first.loader : !item.link),
  );
  if (!list || !isOneList || list.file.comments.some((comment) => contains(list.node, comment)))
    refuse(list, 'More than one order is possible.');
  const links = list.node.type === 'StringLiteral' ? list.node.value.split('!').filter(Boolean) : undefined;
  if (first.link)
    return links
      ? edit.replace(list, sorted.map(({ link }) => links[link?.index ?? 0]).join('!'))
      : refuse(list, 'It is put together by code.');
  if (places.some(({ entry }) => !entry.site || !contains(list.node, entry.site.node) || entry.site.file !== list.file))
    refuse(list, 'It is put together by code.');
  places.forEach(({ entry }, at) => {
    if (sorted[at]?.entry !== entry) edit.replace(entry, originalOf((sorted[at] as UseItem).entry));
  });
}

const NEEDS_A_LOADER =
  /^\.(s?css|sass|less|styl|vue|svelte|tsx?|coffee|html|pug|hbs|graphql|gql|mdx?|ya?ml|svg|png|jpe?g|gif|webp|avif|ico|woff2?|ttf|otf|eot|mp[34]|wav|ogg|webm|pdf)$/;
/** From this release on, webpack may read these itself where no rule names them. */
const BUILT_IN = { endings: /^\.(css|ts|html)$/, since: '5.106.0' };
/** These can put another file in the place of one that is asked for. */
const REDIRECTS = /^(Ignore|(NormalModule|Context)Replacement|DllReference|Externals|ModuleFederation)Plugin$/;

export const unhandledFile: Check = {
  id: 'unhandled-file',
  description: 'A file that the application imports and that no rule handles.',
  *run(context) {
    const { plan, catalogue } = context;
    const { version = '0', exact, declaration } = plan.current('webpack') ?? {};
    const range = declaration?.range ?? '*';
    const mayBeNew =
      plan.from >= 5 &&
      (exact ? atLeast(version, BUILT_IN.since) : !isRange(range) || rangesOverlap(range, `>=${BUILT_IN.since}`));
    const isPlain = (config: WholeConfig): boolean => {
      const { matches, unseen } = pluginsOf(config);
      const isKnown = matches.every(
        ({ plugin: { value } }) =>
          value.kind === 'external' && catalogue.has(value.package) && !REDIRECTS.test(builtInName(value) ?? ''),
      );
      const hasExternals = formsAt(config.value, 'externals').some((form) => toPlain(form) === NOT_PLAIN);
      const others = ['module.noParse', 'module.defaultRules', 'resolve.plugins'].some(
        (key) => formsAt(config.value, key).length > 0,
      );
      return isKnown && unseen.length === 0 && !hasExternals && !others && !applicationOf(context, config).guessed;
    };
    const configs = completeConfigs(context);
    for (const { config, request, loaders, types, isOpen } of handlingsOf(context)) {
      const { by } = request;
      const ending = path.extname(request.path);
      if (
        !by ||
        isOpen ||
        loaders.length + types.length > 0 ||
        !NEEDS_A_LOADER.test(ending) ||
        !by.target.endsWith(ending)
      )
        continue;
      if (BUILT_IN.endings.test(ending) && (mayBeNew || has(config.value, 'experiments'))) continue;
      const hasAttributes = /^['"]\s*(with|assert|,)/.test(
        by.at.file.text.slice(by.at.node.start ?? 0).replace(/^['"]?[^'"]*/, ''),
      );
      if (by.form === 'url' || hasAttributes || !configs.includes(config) || !isPlain(config)) continue;
      yield {
        at: [by.at, formsAt(config.value, 'module')[0] ?? config.value],
        message: `No rule of ${fileName(context, config.file.path)} handles \`${ending}\` files like the one imported here, so webpack reads it as JavaScript.`,
        example: request.path,
        next: 'Add a rule that gives it a loader or a type, or widen the one that was meant to.',
      };
    }
  },
};
