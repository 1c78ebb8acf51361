import {
  type Context,
  copyOf,
  type Editor,
  entriesOf,
  type Entry,
  evaluateNextHooks,
  formsOf,
  has,
  keysOf,
  objectsIn,
  type ObjectValue,
  toPlain,
  type Transform,
} from '#kit';
import { isRecentEnough, nextConfigsOf } from './analysis.js';

/** Keys that stay under `experimental`, by their new names. */
const RENAMED: Record<string, string> = {
  minify: 'turbopackMinify',
  sourceMaps: 'turbopackSourceMaps',
  moduleIdStrategy: 'turbopackModuleIds',
};
const KEPT = /^(rules|loaders|resolveAlias|resolveExtensions|root)$/;

export const experimental: Transform = {
  id: 'turbopack-experimental',
  description: 'Moves `experimental.turbo`, which Next.js 16 no longer reads, to `turbopack`.',
  stage: 'current',
  run(context) {
    if (!isRecentEnough(context)) return;
    for (const file of nextConfigsOf(context)) {
      if (!context.evaluations.some(({ files }) => files.some(({ text }) => /\bturbo\b/.test(text)))) continue;
      const seen = new Set<unknown>();
      for (const settings of evaluateNextHooks(context.project.workspace, file).settings)
        for (const outer of entriesOf(settings, 'experimental'))
          for (const owner of objectsIn(outer.value))
            for (const entry of entriesOf(owner, 'turbo'))
              if (!seen.has(entry.site?.node) && seen.add(entry.site?.node))
                move(context, settings, outer, owner, entry);
    }
  },
};

function move(context: Context, settings: ObjectValue, outer: Entry, owner: ObjectValue, entry: Entry): void {
  const [turbo, ...others] = formsOf(entry.value);
  const entries = turbo?.kind === 'object' ? entriesOf(turbo) : [];
  if (others.length > 0 || (turbo?.kind !== 'object' && turbo?.kind !== 'primitive'))
    return context.manual(
      entry,
      'Next.js 16 no longer reads `experimental.turbo`, and its value cannot be read here.',
      'Move it to the top of the settings as `turbopack`.',
    );
  const kept = entries.filter(({ key }) => KEPT.test(key));
  const renamed = entries.filter(({ key }) => key in RENAMED);
  for (const each of entries.filter((other) => !kept.includes(other) && !renamed.includes(other)))
    context.note(each, `Next.js 16 has no \`experimental.turbo.${each.key}\`, so it is removed.`);
  const rules = kept
    .filter(({ key }) => key === 'rules')
    .flatMap(({ value }) => objectsIn(value))
    .flatMap((object) => entriesOf(object));
  for (const rule of rules.filter(({ value }) =>
    objectsIn(value).some((object) => keysOf(object).some((key) => !/^(loaders|as|condition|type)$/.test(key))),
  ))
    context.manual(
      rule,
      `The rule \`${rule.key}\` nests its conditions, which Next.js 16 rejects.`,
      "Write it as a list of rules with `condition`, such as `condition: 'browser'`.",
    );

  context.change(
    entry,
    kept.length > 0 ? 'Moved `experimental.turbo` to `turbopack`.' : 'Removed `experimental.turbo`.',
    (edit) => {
      for (const each of kept) moveKey(context, edit, settings, each, outer);
      for (const each of renamed) edit.set(owner, RENAMED[each.key] ?? '', copyOf(each), { before: entry });
      edit.remove(keysOf(owner).length === 1 && renamed.length === 0 && isLiteral(outer) ? outer : entry, {
        comments: kept.length > 0 ? 'keep' : 'auto',
      });
    },
  );
}

function moveKey(context: Context, edit: Editor, settings: ObjectValue, entry: Entry, anchor: Entry): void {
  const key = entry.key === 'loaders' ? 'rules' : entry.key;
  const [target] = entriesOf(settings, 'turbopack').flatMap(({ value }) => objectsIn(value));
  const [existing] = target && has(target, key) ? entriesOf(target, key).flatMap(({ value }) => formsOf(value)) : [];
  const [source] = objectsIn(entry.value);
  const position = target ? {} : { after: anchor };
  if (!existing && key === entry.key) return edit.set(settings, ['turbopack', key], copyOf(entry), position);
  for (const inner of source ? entriesOf(source) : [entry]) {
    // `loaders` had endings for its keys.
    const name = key === entry.key ? inner.key : inner.key.replace(/^\./, '*.');
    const [theirs] = existing?.kind === 'object' ? entriesOf(existing, name).map(({ value }) => value) : [existing];
    if (!theirs) edit.set(settings, ['turbopack', key, name], copyOf(inner), position);
    else if (JSON.stringify(toPlain(theirs)) !== JSON.stringify(toPlain(inner.value)))
      context.note(inner, `\`turbopack\` has another \`${name}\`, which Next.js 16 has been using. It stays.`);
  }
}

/** Written in place, with nothing spread into it. */
const isLiteral = ({ site }: Entry): boolean =>
  site?.node.type === 'ObjectProperty' &&
  site.node.value.type === 'ObjectExpression' &&
  site.node.value.properties.length === 1;
