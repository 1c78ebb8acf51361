// What runs in the page, and how it reaches the server.
import {
  code,
  type Context,
  copyOf,
  DEV_SERVER,
  entriesOf,
  type Entry,
  type Fields,
  formsOf,
  has,
  ifSet,
  isInline,
  type NewValue,
  objectsIn,
  type PackageChange,
  primitivesIn,
  type ServerOptions,
  spellingOf,
  stringOf,
  truthOf,
} from '#kit';
import { forEachServer } from '../servers.js';
import { LEVELS } from './middleware.js';

const hasNoClient = ({ options }: ServerOptions): boolean =>
  entriesOf(options, 'injectClient').some((entry) => truthOf(entry.value) === false);

/** Moves an option under `client`, or removes it where the server adds no client to the page. */
function moveToClient(context: Context, server: ServerOptions, entry: Entry, path: string, value?: NewValue): void {
  if (hasNoClient(server))
    context.change(
      entry,
      `Removed \`devServer.${entry.key}\`: it is for the server's own client, which is switched off.`,
      (edit) => edit.remove(entry),
    );
  else
    context.change(entry, `\`devServer.${entry.key}\` is now \`client.${path}\`.`, (edit) =>
      edit.move(entry, server.options, `client.${path}`, value),
    );
}

export const inject: PackageChange = {
  in: 4,
  id: 'ds3-inject',
  description: 'Removes `inline`, `injectClient` and `injectHot`.',
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer((context, server) => {
    for (const entry of server.own('inline', 'injectClient', 'injectHot')) {
      const truth = formsOf(entry.value).some(({ kind }) => kind === 'function') ? undefined : truthOf(entry.value);
      if (truth)
        context.change(entry, `Removed \`devServer.${entry.key}\`: the server always does that now.`, (edit) =>
          edit.remove(entry),
        );
      else if (truth === false && entry.key === 'injectClient')
        context.change(entry, '`injectClient: false` is now `client: false`.', (edit) =>
          edit.replaceEntry(entry, { client: false }),
        );
      else
        context.manual(
          entry,
          `The dev server no longer has \`${entry.key}\`, and adds its scripts to every page.`,
          'Delete it. To keep the scripts out, set `client: false` and `hot: false`.',
        );
    }
  }),
};

export const client: PackageChange = {
  in: 4,
  id: 'ds3-client',
  description: 'Moves `overlay`, `progress` and `clientLogLevel` under `client`.',
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer((context, server) => {
    for (const entry of server.own('progress')) moveToClient(context, server, entry, 'progress');
    for (const entry of server.own('overlay')) {
      const objects = objectsIn(entry.value);
      // Warnings showed only on request.
      moveToClient(
        context,
        server,
        entry,
        'overlay',
        objects.length > 0 ? undefined : ifSet(entry, { warnings: false }, false),
      );
      for (const overlay of hasNoClient(server) ? [] : objects.filter((each) => !has(each, 'warnings')))
        context.change(entry, 'The overlay now shows warnings unless it is told not to.', (edit) =>
          edit.set(overlay, 'warnings', false),
        );
    }
    for (const entry of server.own('clientLogLevel')) {
      moveToClient(context, server, entry, 'logging');
      for (const form of hasNoClient(server) ? [] : primitivesIn(entry.value)) {
        const level = LEVELS[String(form.value)];
        if (level)
          context.change(entry, `The log level \`${String(form.value)}\` is now \`${level}\`.`, (edit) =>
            edit.replace(spellingOf(entry, form), level),
          );
      }
    }
  }),
};

function socketUrlOf(entry: Entry): Fields | undefined {
  const text = isInline(entry) ? stringOf(entry.value) : undefined;
  const [, scheme, hostname, port] = /^(?:(https?):\/\/)?([^:/]+)(?::(\d+))?\/?$/.exec(text ?? '') ?? [];
  const protocol = scheme && scheme.replace('http', 'ws');
  // Port 0 stands for the page's own.
  return hostname ? { protocol, hostname, port: Number(port ?? 0) } : undefined;
}

export const socketUrl: PackageChange = {
  in: 4,
  id: 'ds3-socket-url',
  description: 'Turns `public`, `sockHost`, `sockPath` and `sockPort` into `client.webSocketURL`.',
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer((context, server) => {
    const { own, options } = server;
    const parts = own('sockHost', 'sockPort');
    for (const entry of parts)
      moveToClient(context, server, entry, `webSocketURL.${entry.key === 'sockHost' ? 'hostname' : 'port'}`);
    for (const entry of own('sockPath')) {
      context.change(
        entry,
        '`devServer.sockPath` is now `webSocketServer.options.path`, which the client follows.',
        (edit) => edit.move(entry, options, 'webSocketServer.options.path'),
      );
    }
    for (const entry of own('public')) {
      const url = socketUrlOf(entry);
      if (hasNoClient(server)) moveToClient(context, server, entry, '');
      else if (url) {
        const overridden = parts.map(({ key }) => [key === 'sockHost' ? 'hostname' : 'port', undefined]);
        moveToClient(context, server, entry, 'webSocketURL', { ...url, ...Object.fromEntries(overridden) });
      } else if (parts.length > 0)
        context.manual(
          entry,
          '`devServer.public` is now part of `client.webSocketURL`.',
          'Add its host to `allowedHosts`, and delete it.',
        );
      else
        moveToClient(
          context,
          server,
          entry,
          'webSocketURL',
          code`${copyOf(entry)} ? 'auto://' + ${copyOf(entry)}.replace(${/^\w+:\/\//}, '') + '/ws' : undefined`,
        );
    }
  }),
};

export const transport: PackageChange = {
  in: 4,
  id: 'ds3-transport',
  description: 'Turns `transportMode` into `webSocketServer` and `client.webSocketTransport`.',
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer((context, server) => {
    const { options } = server;
    for (const entry of server.own('transportMode')) {
      const name = stringOf(entry.value);
      const [sides] = objectsIn(entry.value);
      if (name === 'ws' || (name === 'sockjs' && context.plan.reaches(DEV_SERVER, 6))) {
        context.change(entry, 'Removed `devServer.transportMode`: WebSocket is the default.', (edit) =>
          edit.remove(entry),
        );
        continue;
      }
      const side = (key: string): NewValue =>
        sides ? (entriesOf(sides, key).map(copyOf)[0] ?? 'sockjs') : copyOf(entry);
      context.change(
        entry,
        '`devServer.transportMode` is now `webSocketServer`, with `client.webSocketTransport` for the page.',
        (edit) => {
          if (has(options, 'sockPath')) edit.move(entry, options, 'webSocketServer.type', side('server'));
          else edit.move(entry, options, 'webSocketServer', side('server'));
          if (sides && !hasNoClient(server))
            edit.set(options, 'client.webSocketTransport', side('client'), { before: entry });
        },
      );
    }
  }),
};
