import {
  arraysIn,
  asWritten,
  constantOf,
  copyOf,
  entriesOf,
  type Entry,
  formsAt,
  ifSet,
  implies,
  isInline,
  type NewValue,
  objectsIn,
  type PackageChange,
  type ServerOptions,
  stringOf,
  textsIn,
  writtenTruth,
} from '#kit';
import { forEachServer } from '../servers.js';

const MOVED = ['publicPath', 'stats', 'writeToDisk', 'index', 'serverSideRender', 'mimeTypes', 'fs'];

/** `{ type: [ending] }` becomes `{ ending: type }`. */
function flippedMimeTypes({ value }: Entry): NewValue {
  const map = formsAt(value, 'typeMap')[0] ?? value;
  if (map.kind !== 'object' || map.rest) return undefined;
  if (entriesOf(map).some(({ when }) => !implies(asWritten(map.born), asWritten(when)))) return undefined;
  const pairs = entriesOf(map).flatMap((type) => {
    const [list] = arraysIn(type.value);
    return list ? list.items.map((item) => [stringOf(item.value), type.key]) : [[undefined]];
  });
  return pairs.every(([ending]) => ending !== undefined) ? Object.fromEntries(pairs) : undefined;
}

/** `quiet` and `noInfo` hid the build's summary, whatever `stats` said. */
const silencers = ({ own }: ServerOptions): Entry[] =>
  own('quiet', 'noInfo').filter((entry) => writtenTruth(entry) !== false);

export const middleware: PackageChange = {
  in: 4,
  id: 'ds3-middleware',
  description: 'Moves `publicPath`, `stats` and their like under `devMiddleware`.',
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer((context, server) => {
    const own = server.own(...MOVED);
    // After `{ ...base.devServer }`, a `devMiddleware` here hides the base's, so it repeats what that holds.
    const hidesBase = own.length > 0 && server.options.origin?.node.type === 'ObjectExpression';
    const inherited = hidesBase ? MOVED.flatMap((key) => entriesOf(server.options, key)) : [];
    for (const entry of new Set([...inherited.filter(({ site }) => site), ...own])) {
      if (entry.key === 'stats' && silencers(server).length > 0) continue;
      const key = entry.key === 'fs' ? 'outputFileSystem' : entry.key;
      const message = `\`devServer.${entry.key}\` is now \`devMiddleware.${key}\`.`;
      const isNoIndex = key === 'index' && constantOf(entry.value) === '';
      const value = key === 'mimeTypes' ? flippedMimeTypes(entry) : isNoIndex ? false : copyOf(entry);
      if (value === undefined) context.manual(entry, message, 'Move it there, as a map from file ending to type.');
      else if (!own.includes(entry))
        context.change(own[0], message, (edit) =>
          edit.set(server.options, ['devMiddleware', key], value, { before: own[0] }),
        );
      else
        context.change(entry, message, (edit) => {
          edit.move(entry, server.options, ['devMiddleware', key], value);
          // The new map has the types that were added later too.
          for (const map of key === 'mimeTypes'
            ? [...objectsIn(entry.value), ...formsAt(entry.value, 'typeMap').flatMap(objectsIn)]
            : [])
            for (const type of entriesOf(map)) if (type.site?.kind === 'assignment') edit.remove(type);
        });
    }
  }),
};

const DEAD = ['log', 'logTime', 'reporter', 'warn', 'profile', 'reportTime', 'colors', 'color', 'info', 'debug'];
export const LEVELS: Record<string, string> = { warning: 'warn', silent: 'none', debug: 'verbose', trace: 'verbose' };

export const logging: PackageChange = {
  in: 4,
  id: 'ds3-logging',
  description: 'Turns `quiet`, `noInfo` and `logLevel` into `stats` and `infrastructureLogging`.',
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer((context, server) => {
    const { options, config, own } = server;
    for (const entry of [...own(...DEAD), ...own('quiet', 'noInfo').filter((each) => writtenTruth(each) === false)])
      context.change(entry, `Removed \`devServer.${entry.key}\`: the dev server now logs through webpack.`, (edit) =>
        edit.remove(entry),
      );

    const flags = silencers(server);
    const [stats] = own('stats');
    const [level] = own('logLevel');
    const [first] = flags;
    const choose = (quiet: string, noInfo: string, otherwise: NewValue): NewValue =>
      flags.reduceRight((rest, flag) => ifSet(flag, flag.key === 'quiet' ? quiet : noInfo, rest), otherwise);
    const anchor = first ?? level;
    if (!anchor) return;
    const name = level && isInline(level) ? textsIn(level.value)[0] : undefined;
    const ownLevel = name === undefined ? level && copyOf(level) : (LEVELS[name] ?? name);
    context.change(
      anchor,
      `\`devServer.${anchor.key}\` is now set through \`devMiddleware.stats\` and \`infrastructureLogging\`.`,
      (edit) => {
        if (
          config &&
          formsAt(config, 'infrastructureLogging.level').length === 0 &&
          flags.every((flag) => writtenTruth(flag))
        )
          edit.set(config, 'infrastructureLogging.level', choose('none', 'warn', ownLevel), {
            before: entriesOf(config, 'devServer').at(-1),
          });
        if (first)
          edit.move(first, options, 'devMiddleware.stats', choose('none', 'errors-warnings', stats && copyOf(stats)));
        for (const entry of [...flags.slice(1), ...(first && stats ? [stats] : []), ...own('logLevel')])
          edit.remove(entry);
      },
    );
  }),
};
