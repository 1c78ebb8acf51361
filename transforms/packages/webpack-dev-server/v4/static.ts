import path from 'node:path';
import {
  applicationOf,
  areTogether,
  code,
  type Context,
  copyOf,
  DEV_SERVER,
  entriesOf,
  type Entry,
  type Fields,
  formsAt,
  formsOf,
  has,
  ifSet,
  instancesOf,
  isInline,
  type NewValue,
  objectsIn,
  type PackageChange,
  primitivesIn,
  type ServerOptions,
  serverOptionsOf,
  textsIn,
  writesOf,
  writtenTruth,
} from '#kit';
import { isInside } from '#kit/project';
import { byKey, gather } from '../gather.js';
import { comesFrom3, forEachServer } from '../servers.js';
import { keepWorkingDirectory } from './default-folder.js';

const KEYS: Record<string, string> = {
  contentBase: 'directory',
  contentBasePublicPath: 'publicPath',
  serveIndex: 'serveIndex',
  staticOptions: 'staticOptions',
  watchContentBase: 'watch',
};
const MESSAGE = '`contentBase` and the options that go with it are now under `static`.';

const itemsOf = (entry: Entry | undefined): Entry[] | undefined =>
  entry?.value.kind === 'array' && isInline(entry) && entry.value.items.every(({ spread, site }) => site && !spread)
    ? entry.value.items
    : undefined;

/** Static folders are now watched. Where builds or edits change one, each would reload the whole page. */
function mustNotBeWatched(context: Context, { options }: ServerOptions, base: Entry | undefined): boolean {
  const forms = formsOf(base?.value).flatMap((form) =>
    form.kind === 'array' ? form.items.map(({ value }) => value) : form,
  );
  const folders = forms.flatMap(textsIn).map((folder) => path.resolve(context.project.root, folder));
  const isWritten = has(options, 'writeToDisk') || instancesOf(context, 'write-file-webpack-plugin').length > 0;
  if (!base || isWritten || folders.some((folder) => isInside(folder, context.project.root))) return true;
  const { files } = applicationOf(context);
  return files.some((file) => /\.[cm]?[jt]sx?$/.test(file) && folders.some((folder) => isInside(folder, file)));
}

/** A script's `watchOptions`, when all they do is spare the watcher some files. They go to `static.watch`. */
function onlyForStatic({ config, own }: ServerOptions): Entry | undefined {
  const [entry] = config ? [] : own('watchOptions');
  const isWatched = own('watchContentBase').some((each) => writtenTruth(each));
  return isWatched && entry?.value.kind === 'object' && entriesOf(entry.value).every(({ key }) => key === 'ignored')
    ? entry
    : undefined;
}

function staticValue(context: Context, server: ServerOptions, entries: Entry[]): NewValue {
  const {
    contentBase: base,
    contentBasePublicPath: mount,
    serveIndex,
    staticOptions,
    watchContentBase,
  } = byKey(entries);
  if (base && writtenTruth(base) === false) return false;
  const watchOptions = onlyForStatic(server);
  const watch = watchContentBase
    ? ifSet(watchContentBase, watchOptions && copyOf(watchOptions), false)
    : mustNotBeWatched(context, server, base)
      ? false
      : undefined;
  const rest: Fields = {
    serveIndex: serveIndex && copyOf(serveIndex),
    staticOptions: staticOptions && copyOf(staticOptions),
    watch,
  };
  // A host spreads `static` over its own, so there it has to be an object.
  const isPlain = !server.config?.supplied && Object.values(rest).every((value) => value === undefined);
  if (base && !mount && isPlain) return copyOf(base);
  const [folders, mounts] = [itemsOf(base), itemsOf(mount)];
  const publicPath = mount && copyOf(mount);
  if (folders) {
    const isPaired = mounts?.length === folders.length;
    return folders.map((folder, at) => ({
      directory: copyOf(folder),
      publicPath: isPaired ? copyOf(mounts[at] as Entry) : publicPath,
      ...rest,
    }));
  }
  const kinds = formsOf(base?.value).map((form) => (form.kind === 'primitive' && !form.value ? 'off' : form.kind));
  const one = (directory: NewValue): Fields => ({ directory, publicPath, ...rest });
  if (base && (kinds.includes('array') || kinds.includes('off')))
    return code`[].concat(${copyOf(base)} || []).map((directory) => (${one(code`directory`)}))`;
  return one(base ? copyOf(base) : '.');
}

function migrateStatic(context: Context, server: ServerOptions): void {
  const entries = server.own(...Object.keys(KEYS));
  const [first] = entries;
  if (!first) return;
  const remote = server
    .own('contentBase')
    .find(({ value }) =>
      primitivesIn(value).some((form) => typeof form.value === 'number' || /^(https?:)?\/\//.test(String(form.value))),
    );
  if (remote)
    return context.manual(
      remote,
      '`contentBase` as a port or URL redirected to another server, which `static` cannot do.',
      'Use `proxy` for it.',
    );
  // Where a merge or an assignment supplies some of the keys, each goes into an object that merges the same way.
  const isScattered = serverOptionsOf(context).some(({ options }) => {
    const all = Object.keys(KEYS).flatMap((key) => writesOf(options, key));
    return (
      all.some(({ site }) => site?.node === first.site?.node) &&
      !areTogether(all) &&
      new Set(all.map(({ key }) => key)).size > 1
    );
  });
  // One key at a time, since only the first may create `static`.
  if (isScattered || formsAt(server.options, 'static').some(({ kind }) => kind === 'object')) {
    for (const entry of entries)
      context.change(entry, MESSAGE, (edit) => edit.move(entry, server.options, ['static', KEYS[entry.key] as string]));
    return;
  }
  context.change(first, MESSAGE, (edit) => {
    if (areTogether(entries))
      gather(
        edit,
        server.options,
        entries.concat(onlyForStatic(server) ?? []),
        'static',
        staticValue(context, server, entries),
      );
    else {
      for (const entry of entries) {
        if (entry.key !== 'contentBase' || mustNotBeWatched(context, server, entry))
          edit.replaceEntry(entry, { static: staticValue(context, server, [entry]) });
        else edit.rename(entry, 'static');
      }
    }
  });
}

const explicit: PackageChange = {
  in: 4,
  id: 'ds3-static',
  description: 'Turns `contentBase` and its options into `static`.',
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer(migrateStatic),
};

export const staticFiles: PackageChange = {
  ...explicit,
  run(context) {
    explicit.run?.(context);
    if (comesFrom3(context.plan) && context.plan.has(DEV_SERVER))
      keepWorkingDirectory(context, ['static', ...Object.keys(KEYS)]);
  },
};

export const watchOptions: PackageChange = {
  in: 4,
  id: 'ds3-watch-options',
  description: "Moves the server's `watchOptions` to the config.",
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer((context, server) => {
    const { config } = server;
    const message = "The dev server now uses the config's `watchOptions`, and has none of its own.";
    for (const entry of server.own('watchOptions')) {
      if (config && !has(config, 'watchOptions')) {
        const assigned = entriesOf(config, 'devServer').find(({ site }) => site?.kind === 'assignment');
        context.change(entry, message, (edit) => {
          if (!assigned || entry.site?.kind !== 'property') return edit.move(entry, config, 'watchOptions');
          edit.set(config, 'watchOptions', copyOf(entry), { before: assigned, commentsFrom: [entry] });
          edit.remove(entry, { comments: 'drop' });
        });
        continue;
      }
      const keys = objectsIn(entry.value).flatMap((each) => entriesOf(each));

      if (!config) {
        if (!onlyForStatic(server)) context.manual(entry, message, 'Move them to the webpack config.');
        continue;
      }
      const missing = keys.filter(({ key }) => formsAt(config, `watchOptions.${key}`).length === 0);
      context.change(entry, message, (edit) => {
        for (const each of missing) edit.set(config, ['watchOptions', each.key], copyOf(each));
        edit.remove(entry);
      });
    }
  }),
};
