import {
  applicationOf,
  code,
  type Context,
  copyOf,
  type Definite,
  formsAt,
  HOLE,
  isPackageRequest,
  keysOf,
  loaderExpression,
  type Origin,
  originOfUse,
  packageOf,
  refuse,
  textWithHoles,
  type Transform,
} from '#kit';
import { ancestorsOf, staticKey } from '#kit/syntax';
import type { Naming } from './loader-links.js';

/** Whether `css` was taken to mean `css-loader`. */
function allowsShortNames({ plan, writes }: Context): boolean {
  return (
    plan.from === 1 || ['resolveLoader.moduleExtensions', 'module.loaders'].some((path) => writes(path).length > 0)
  );
}

export function namingOf(context: Context): Naming {
  const { plan } = context;
  const aliases = context.objects
    .flatMap((config) => formsAt(config, 'resolveLoader.alias'))
    .flatMap((alias) => (alias.kind === 'object' ? keysOf(alias) : []));
  const isShortAllowed = allowsShortNames(context);
  return (request) => {
    const name = packageOf(request);
    if (!isPackageRequest(request) || name.endsWith('-loader') || aliases.includes(name)) return request;
    const declared = ['-webpack-loader', '-web-loader', '-loader', ''].find((suffix) => plan.has(name + suffix));
    const suffix =
      isShortAllowed || !plan.has(name) ? (declared ?? (isShortAllowed && !name.startsWith('@') ? '-loader' : '')) : '';
    return name + suffix + request.slice(name.length);
  };
}

export const suffix: Transform = {
  id: 'w1-suffix',
  description: 'Writes loader names in full: `css` becomes `css-loader`.',
  versions: 'webpack 1 → 2',
  stage: 'syntax',
  run(context) {
    const naming = namingOf(context);
    const inFull = (chain: string): string => chain.replace(/(?<=^|!)[^!?]+/g, naming);
    for (const item of context.uses()) {
      const text = textWithHoles(item.loader);
      if (text === undefined || text.includes(HOLE) || inFull(text) === text) continue;
      const { origin } = item.loader;
      const isLiteral = origin?.node.type === 'StringLiteral';
      // Chains and queries that code puts together get their full names when they are split.
      if (!isLiteral && /[!?]/.test(text)) continue;
      context.change(
        originOfUse(item),
        `\`${text.split(/[!?]/)[0]}\` needs its full name: webpack no longer adds \`-loader\`.`,
        (edit) => {
          if (isLiteral && !isUsedAsKey(origin)) return edit.replace(origin, inFull(text));
          const at = loaderExpression(item);
          if (!inFull(text).startsWith(text)) refuse(at, 'The name is put together by code.');
          edit.replace(at, code`${copyOf(at)} + ${inFull(text).slice(text.length)}`);
        },
      );
    }
    if (!allowsShortNames(context)) return;
    aliasInlineLoaders(context, naming);
    // Splitting a chain that code puts together lays bare more names.
    if (context.uses().some(({ link }) => link)) context.again();
  },
};

/** An item of a list that is looped over, such as `['less', 'scss']`, may name an ending as well as a loader. */
function isUsedAsKey(origin: Origin): boolean {
  const [list, holder] = ancestorsOf(origin);
  return (
    list?.type === 'ArrayExpression' &&
    (holder?.type === 'ForOfStatement' || /^(map|forEach)$/.test((holder && staticKey(holder)) ?? ''))
  );
}

/** Writes the loaders of a request in full, if it is a literal. */
function spellOut(context: Context, { origin }: Definite, naming: Naming): boolean {
  if (origin?.node.type !== 'StringLiteral' || origin.file.path.endsWith('.json')) return false;
  const full = origin.node.value.replace(/(?<=^|!)[^!?]+(?=[^!]*!)/g, naming);
  if (full !== origin.node.value)
    context.change(origin, "This entry's loaders need their full names: webpack no longer adds `-loader`.", (edit) =>
      edit.replace(origin, full),
    );
  return true;
}

/** Sources are never rewritten, so the short names in their requests are kept working from the config. */
function aliasInlineLoaders(context: Context, naming: Naming): void {
  for (const config of context.configs.filter(({ host }) => !host)) {
    const inSources = applicationOf(context, config).inlineRequests.map(({ request }) => request);
    const entries = formsAt(config.value, 'entry').flatMap((entry) =>
      entry.kind === 'object' ? keysOf(entry).flatMap((key) => formsAt(entry, key)) : entry,
    );
    const inEntries = entries
      .flatMap((entry) => (entry.kind === 'array' ? entry.items.map(({ value }) => value) : entry))
      .flatMap((entry) =>
        entry.kind === 'choice' || spellOut(context, entry, naming) ? [] : (textWithHoles(entry) ?? []),
      );
    const names = [...inSources, ...inEntries]
      .flatMap((request) => request.split('!').slice(0, -1))
      .map((link) => packageOf(link.split('?')[0] ?? ''));
    for (const name of new Set(names.filter((each) => /^\w[\w-]*$/.test(each) && naming(each) !== each))) {
      context.change(
        config.value,
        `Requests such as \`${name}!…\` leave out \`-loader\`, so an alias keeps them working.`,
        (edit) => edit.set(config.value, ['resolveLoader', 'alias', name], naming(name), { shared: true }),
      );
    }
  }
}
