// Where the server listens, whom it answers, and what it opens.
import {
  areTogether,
  constantOf,
  copyOf,
  entriesOf,
  type Entry,
  formsOf,
  has,
  ifSet,
  isInline,
  objectsIn,
  type PackageChange,
  textsIn,
  writtenTruth,
} from '#kit';
import { byKey, gather } from '../gather.js';
import { comesFrom3, forEachServer } from '../servers.js';

const isEmptyList = ({ value }: Entry): boolean => value.kind === 'array' && value.items.length === 0;

export const hostCheck: PackageChange = {
  in: 4,
  id: 'ds3-host-check',
  description: "Turns `disableHostCheck` into `allowedHosts: 'all'`.",
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer((context, { own, options }) => {
    const [list] = own('allowedHosts');
    const flags = own('disableHostCheck');
    if (list && isEmptyList(list) && flags.length === 0)
      context.change(list, 'Removed the empty `allowedHosts`, which the dev server now rejects.', (edit) =>
        edit.remove(list),
      );
    for (const entry of flags) {
      const isBeside = list && areTogether([entry, list]);
      const hosts = isBeside && !isEmptyList(list) ? copyOf(list) : undefined;
      const value = ifSet(entry, 'all', hosts ?? (writtenTruth(entry) === false ? undefined : 'auto'));
      context.change(entry, "`disableHostCheck: true` is now `allowedHosts: 'all'`.", (edit) =>
        isBeside
          ? gather(edit, options, [entry, list], 'allowedHosts', value)
          : edit.replaceEntry(entry, { allowedHosts: value }),
      );
      if (writtenTruth(entry))
        context.note(
          entry,
          "With `allowedHosts: 'all'`, any website can read the build through DNS rebinding, as it could before. A list of host names is safer.",
        );
    }
  }),
};

export const host: PackageChange = {
  in: 4,
  id: 'ds3-host',
  description: 'Turns `useLocalIp` and `socket` into `host` and `ipc`.',
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer((context, { own, options }) => {
    for (const entry of own('socket'))
      context.change(entry, '`devServer.socket` is now `ipc`.', (edit) => edit.rename(entry, 'ipc'));
    const blank = own('host', 'port').filter(({ value }) => constantOf(value) === null || constantOf(value) === '');
    for (const entry of blank)
      context.change(entry, `Removed the empty \`devServer.${entry.key}\`, which the dev server now rejects.`, (edit) =>
        edit.remove(entry),
      );
    for (const entry of own('useLocalIp')) {
      // `local-ip` would stop a server that listens everywhere from answering on localhost.
      if (has(options, 'host'))
        context.change(
          entry,
          'Removed `devServer.useLocalIp`: the server now prints each address that it listens on.',
          (edit) => edit.remove(entry),
        );
      else
        context.change(entry, "`useLocalIp` is now `host: 'local-ip'`.", (edit) =>
          edit.replaceEntry(entry, { host: ifSet(entry, 'local-ip', undefined) }),
        );
    }
  }),
};

export const open: PackageChange = {
  in: 4,
  id: 'ds3-open',
  description: "Turns `openPage`, and a browser's name as `open`, into the new forms of `open`.",
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer((context, { own, options }) => {
    const entries = own('open', 'openPage');
    const { open: flag, openPage: page } = byKey(entries);
    const isOld = comesFrom3(context.plan) || page !== undefined;
    // A string that looks like a page was written for the new meaning.
    const isBrowser =
      isOld &&
      flag !== undefined &&
      textsIn(flag.value).some(
        (text) => (text !== '' && !/^(\/[^ ]*|https?:.*|.*\.html)$/.test(text)) || /\/(Applications|bin)\//.test(text),
      );
    const message =
      'A string as `devServer.open` now names a page, in place of `openPage`; the browser goes in `open.app`.';
    for (const app of objectsIn(flag?.value).flatMap((each) => entriesOf(each, 'app'))) {
      const [name, ...flags] = app.value.kind === 'array' && isInline(app) ? app.value.items.map(copyOf) : [];
      if (name)
        context.change(app, '`open.app` now takes `{ name, arguments }`.', (edit) =>
          edit.replace(app, { name, arguments: flags }),
        );
    }
    if (!page && !isBrowser) return;
    if (!areTogether(entries) || (isBrowser && formsOf(flag.value).length > 1))
      return context.manual(page ?? flag, message, 'Write `open: { target, app: { name } }`.');
    const target = page && copyOf(page);
    const [object] = objectsIn(flag?.value);
    context.change(page ?? flag, message, (edit) => {
      if (object && page) return edit.move(page, object, 'target');
      const value = isBrowser
        ? { target, app: { name: copyOf(flag) } }
        : flag
          ? ifSet(flag, { target }, false)
          : { target };
      gather(edit, options, entries, 'open', value);
    });
  }),
};

export const lazy: PackageChange = {
  in: 4,
  id: 'ds3-lazy',
  description: 'Reports `lazy` and `features`, and removes options that only went with them.',
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer((context, { own }) => {
    const isLazy = own('lazy').some((entry) => writtenTruth(entry) !== false);
    for (const entry of own('lazy', 'filename', 'features', 'outputPath', 'stdin', 'watchDelay')) {
      if (entry.key === 'features')
        context.manual(
          entry,
          'The dev server no longer has `features`.',
          'Order the middlewares in `setupMiddlewares`.',
        );
      else if (entry.key === 'lazy' && isLazy)
        context.manual(
          entry,
          'The dev server no longer has `lazy`.',
          'Delete it. The nearest thing is `experiments.lazyCompilation` in the config.',
        );
      else
        context.change(entry, `Removed \`devServer.${entry.key}\`, which the dev server no longer has.`, (edit) =>
          edit.remove(entry),
        );
    }
  }),
};
