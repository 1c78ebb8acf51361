import {
  ALWAYS,
  and,
  any,
  asWritten,
  calleeOf,
  type Context,
  type Editor,
  entriesOf,
  type Entry,
  type External,
  type Guard,
  has,
  ifSet,
  implies,
  type ListedPlugin,
  listedPlugins,
  type NewValue,
  type Origin,
  presentOptions,
  primitivesIn,
  reaching,
  spellingOf,
  type Transform,
  webpackExport,
  writesAt,
  writesOf,
  writtenTruth,
} from '#kit';
import { contains, partHolding } from '#kit/syntax';
import { negationOf } from './expressions.js';

const COMMON = { versions: 'webpack 4 → 5', stage: 'current', applies: reaching(5) } as const;

/** Renames a key and rewrites its value, in place. With no value, removes it. */
function rewrite(edit: Editor, entry: Entry, key: string, value: NewValue): void {
  if (value === undefined) edit.remove(entry);
  else edit.replaceEntry(entry, { [key]: value });
}

/** Turns a flag into a value of `key`. Keys in `outranked` won over the flag in webpack 4. */
function flagToValue({ writes, change }: Context, flag: string, key: string, value: string, outranked: string[]): void {
  for (const { entry, owner } of writes(`optimization.${flag}`)) {
    const winner = outranked.flatMap((other) => entriesOf(owner, other)).find((each) => writtenTruth(each) !== false);
    const isChained = winner?.key === 'namedModules' && writtenTruth(winner) === undefined;
    const hashed = flag === 'namedModules' ? entriesOf(owner, 'hashedModuleIds')[0] : undefined;
    const next = winner ? undefined : ifSet(entry, value, hashed && ifSet(hashed, 'deterministic', undefined));
    const message =
      next === undefined && !isChained
        ? `Removed \`optimization.${flag}\`, which \`${key}\` has replaced.`
        : `\`optimization.${flag}\` is now \`${key}: '${value}'\`.`;
    // A `false` that overrides a base's `true` has to go on overriding it.
    const all = writesOf(owner, flag);
    const overrides = all.slice(0, Math.max(0, all.indexOf(entry))).some((each) => writtenTruth(each) !== false);
    const off = overrides && !winner && flag !== 'hashedModuleIds' ? 'deterministic' : undefined;
    const isOff = writtenTruth(entry) === false;
    change(entry, isOff && off ? `\`optimization.${flag}: false\` is now \`${key}: '${off}'\`.` : message, (edit) =>
      rewrite(edit, entry, key, isOff ? off : next),
    );
  }
}

export const moduleIds: Transform = {
  ...COMMON,
  id: 'w4-module-ids',
  description: 'Turns `namedModules`, `hashedModuleIds` and old values into `optimization.moduleIds`.',
  run(context) {
    flagToValue(context, 'namedModules', 'moduleIds', 'named', ['moduleIds']);
    flagToValue(context, 'hashedModuleIds', 'moduleIds', 'deterministic', ['moduleIds', 'namedModules']);
    for (const { entry } of context.writes('optimization.moduleIds')) {
      for (const form of primitivesIn(entry.value)) {
        const next = form.value === 'hashed' ? 'deterministic' : form.value === 'total-size' && 'size';
        if (!next) continue;
        context.change(entry, `\`moduleIds: '${String(form.value)}'\` is now \`'${next}'\`.`, (edit) =>
          edit.replace(spellingOf(entry, form), next),
        );
      }
    }
  },
};

export const chunkIds: Transform = {
  ...COMMON,
  id: 'w4-chunk-ids',
  description: 'Turns `namedChunks` into `optimization.chunkIds`.',
  run: (context) => flagToValue(context, 'namedChunks', 'chunkIds', 'named', ['chunkIds']),
};

const BETTER_ORDER = "webpack 5's own ids are short too, and change less from build to build.";

export const occurrenceOrder: Transform = {
  ...COMMON,
  id: 'w4-occurrence-order',
  description: 'Removes `optimization.occurrenceOrder`.',
  run({ writes, change }) {
    for (const { entry } of writes('optimization.occurrenceOrder'))
      change(entry, `Removed \`optimization.occurrenceOrder\`: ${BETTER_ORDER}`, (edit) => edit.remove(entry));
  },
};

export const noEmit: Transform = {
  ...COMMON,
  id: 'w4-no-emit',
  description: 'Turns `optimization.noEmitOnErrors` into its opposite, `emitOnErrors`.',
  run({ writes, change }) {
    for (const { entry, owner } of writes('optimization.noEmitOnErrors')) {
      const truth = writtenTruth(entry);

      change(entry, '`optimization.noEmitOnErrors` is now `emitOnErrors`, with the opposite value.', (edit) =>
        rewrite(
          edit,
          entry,
          'emitOnErrors',
          has(owner, 'emitOnErrors') ? undefined : truth === undefined ? negationOf(entry) : !truth,
        ),
      );
    }
  },
};

const ID_PLUGINS: Record<string, { key: string; value: string; plugin: string }> = {
  NamedModulesPlugin: { key: 'moduleIds', value: 'named', plugin: 'ids.NamedModuleIdsPlugin' },
  NamedChunksPlugin: { key: 'chunkIds', value: 'named', plugin: 'ids.NamedChunkIdsPlugin' },
  HashedModuleIdsPlugin: { key: 'moduleIds', value: 'deterministic', plugin: 'ids.HashedModuleIdsPlugin' },
};

const whenListed = ({ item, instance }: ListedPlugin): Guard =>
  asWritten(any(presentOptions(item.value, item.when).flatMap(({ value, when }) => (value === instance ? when : []))));

/** Named ids are the default in development. */
function isOnlyInDevelopment(listed: ListedPlugin): boolean {
  const development = entriesOf(listed.config, 'mode')
    .flatMap(({ value, when }) => presentOptions(value, when))
    .flatMap(({ value, when }) => (value.kind === 'primitive' && value.value === 'development' ? when : []));
  return implies(and(whenListed(listed), asWritten(listed.list.born)), any(development));
}

/** Whether an option written beside the plugin list holds exactly where the plugin did, and overrides nothing. */
function canBeOption(listed: ListedPlugin, key: string): boolean {
  const { config, item } = listed;
  const holder = (item.site && partHolding(config, item.site)) ?? config;
  const isInside = (site: Origin | undefined): boolean =>
    site !== undefined && site.file === holder.origin?.file && contains(holder.origin.node, site.node);
  return (
    whenListed(listed) === ALWAYS &&
    isInside(item.site) &&
    writesAt(config, `optimization.${key}`).length === 0 &&
    writesAt(config, 'optimization').every(({ site }) => isInside(site))
  );
}

function migrateIdPlugin(context: Context, instance: External, places: ListedPlugin[]): void {
  const name = instance.call?.callee.path.join('.') ?? '';
  const row = ID_PLUGINS[name];
  const { origin, call } = instance;
  if (!row || !origin || !call || !('callee' in origin.node)) return;
  const [first] = places;
  const hasOptions = call.args.length > 0;
  if (hasOptions && name === 'NamedChunksPlugin') {
    return context.manual(
      instance,
      'webpack 5 has no NamedChunksPlugin, and nothing that takes a function to name chunks.',
      "Use `optimization.chunkIds: 'deterministic'` for ids that stay the same, or `'named'`.",
    );
  }
  if (first && row.value === 'named' && places.every(isOnlyInDevelopment)) {
    return context.change(instance, `Removed ${name}: named ids are the default in development mode.`, (edit) =>
      edit.remove(first.written()),
    );
  }
  if (first && !hasOptions && places.every((listed) => canBeOption(listed, row.key))) {
    return context.change(instance, `${name} is now \`optimization.${row.key}: '${row.value}'\`.`, (edit) => {
      const holder = (first.item.site && partHolding(first.config, first.item.site)) ?? first.config;
      edit.set(holder, ['optimization', row.key], row.value, { before: entriesOf(holder, 'plugins')[0] });
      edit.remove(first.written());
    });
  }

  context.change(instance, `${name} is now \`webpack.${row.plugin}\`.`, (edit) =>
    edit.replace(calleeOf(instance), webpackExport(edit, row.plugin)),
  );
}

export const idPlugins: Transform = {
  ...COMMON,
  id: 'w4-id-plugins',
  description: 'Replaces the plugins that chose module and chunk ids.',
  run(context) {
    const names = /^(Named(Modules|Chunks)|HashedModuleIds)Plugin$/;
    const listed = listedPlugins(context, 'webpack', names);
    for (const instance of context.calls('webpack', names)) {
      const places = listed.filter((each) => each.instance.origin?.node === instance.origin?.node);
      migrateIdPlugin(context, instance, places);
    }
    for (const { instance, written } of listedPlugins(context, 'webpack', /^optimize\.Occurr?ence\w*OrderPlugin$/)) {
      context.change(instance, `Removed ${instance.call?.callee.path.at(-1)}: ${BETTER_ORDER}`, (edit) =>
        edit.remove(written()),
      );
    }
  },
};
