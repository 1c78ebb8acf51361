// What webpack-dev-server 6 changed. A project gets these only once it is on that major.
import type { Node } from '@babel/types';
import {
  applyRows,
  arraysIn,
  constantOf,
  DEV_SERVER,
  type Entry,
  formsOf,
  has,
  objectsIn,
  type ObjectValue,
  type PackageChange,
  primitivesIn,
  type ServerOptions,
  spellingOf,
  writesAt,
} from '#kit';
import { codeFilesOf, staticKey, walk } from '#kit/syntax';
import { forEachServer } from './servers.js';

const listedIn = (entries: Entry[]): ObjectValue[] =>
  entries.flatMap(({ value }) => [
    ...objectsIn(value),
    ...arraysIn(value).flatMap(({ items }) => items.flatMap((item) => objectsIn(item.value))),
  ]);

const proxiesOf = ({ own }: ServerOptions): ObjectValue[] =>
  own('proxy')
    .flatMap(({ value }) => arraysIn(value))
    .flatMap(({ items }) => listedIn(items));

const EVENTS = ['ProxyReq', 'ProxyRes', 'ProxyReqWs', 'Error', 'Open', 'Close'];

function replacing(id: string, description: string, paths: string[], old: string, next: string): PackageChange {
  return {
    in: 6,
    id,
    description,
    versions: 'dev server 5 → 6',
    conditions: 'minor',
    run: forEachServer(({ change }, { options }) => {
      for (const entry of paths.flatMap((path) => writesAt(options, path))) {
        for (const form of primitivesIn(entry.value).filter(({ value }) => value === old))
          change(entry, `webpack-dev-server 6 no longer has \`${old}\`; \`${next}\` takes its place.`, (edit) =>
            edit.replace(spellingOf(entry, form), next),
          );
      }
    }),
  };
}

const express: PackageChange = {
  in: 6,
  id: 'ds5-express',
  description: "Rewrites the route `'*'` for Express 5.",
  versions: 'dev server 5 → 6',
  conditions: 'minor',
  run: forEachServer(({ change, manual }, { own }) => {
    for (const { origin } of own('setupMiddlewares', 'onListening').flatMap(({ value }) => formsOf(value))) {
      if (!origin) continue;
      walk(origin.node, (call: Node) => {
        const isRoute =
          call.type === 'CallExpression' &&
          /^(get|post|put|patch|delete|all|use|options)$/.test(staticKey(call.callee) ?? '');
        const [node] = isRoute && call.arguments.length > 1 ? call.arguments : [];
        if (node?.type !== 'StringLiteral' || !/\*(?!\w)|[?+()[\]]/.test(node.value)) return;
        const at = { file: origin.file, node };
        const message = `Express 5 throws on the route \`${node.value}\`.`;
        const [, start] = /^(?:([\w/.:-]*)\/)?\*$/.exec(node.value) ?? [null, null];
        if (start === null)
          manual(at, message, 'Name each wildcard, as in `/*rest`, and put optional parts in braces.');
        else change(at, message, (edit) => edit.replace(at, `${start ?? ''}/{*splat}`));
      });
    }
  }),
};

const CHOKIDAR_ONLY = [
  'awaitWriteFinish',
  'atomic',
  'depth',
  'useFsEvents',
  'binaryInterval',
  'disableGlobbing',
  'cwd',
];

const watchers: PackageChange = {
  in: 6,
  id: 'ds5-misc',
  description: "Reports chokidar's options, and renames `internalIP`.",
  versions: 'dev server 5 → 6',
  conditions: 'minor',
  run: forEachServer((context, { own }) => {
    const rows = CHOKIDAR_ONLY.flatMap((key) => [`watch.${key}`, `options.${key}`]).map((key) => ({
      key,
      manual: 'is for chokidar, and webpack-dev-server 6 watches with watchpack.',
      next: 'Delete it, and check that changes are still noticed.',
    }));
    applyRows(context, listedIn(own('static', 'watchFiles')), rows);
  }),
};

export const version6Transforms: PackageChange[] = [
  {
    in: 6,
    id: 'ds5-proxy-events',
    description: "Moves a proxy's event handlers under `on`.",
    versions: 'dev server 5 → 6',
    conditions: 'minor',
    run: forEachServer((context, server) => {
      const rows = EVENTS.map((name) => ({
        key: `on${name}`,
        to: `on.${name.replace(/^./, (letter) => letter.toLowerCase())}`,
      }));
      const logging = ['logLevel', 'logProvider'].map((key) => ({
        key,
        remove: "the proxy now logs through the server's `logger`.",
      }));
      applyRows(context, proxiesOf(server), [...rows, ...logging], "the proxy's");
    }),
  },
  {
    in: 6,
    id: 'ds5-bypass',
    description: "Reports a proxy's `bypass`.",
    versions: 'dev server 5 → 6',
    conditions: 'minor',
    run: forEachServer((context, server) => {
      const row = {
        key: 'bypass',
        manual: 'is ignored by webpack-dev-server 6.',
        next: 'Use `pathFilter`, `router` or a middleware.',
      };
      applyRows(context, proxiesOf(server), [row], "The proxy's");
    }),
  },
  replacing(
    'ds5-sockjs',
    'Replaces SockJS by WebSocket.',
    ['webSocketServer', 'webSocketServer.type', 'client.webSocketTransport'],
    'sockjs',
    'ws',
  ),
  replacing('ds5-spdy', 'Replaces the server type `spdy` by `https`.', ['server', 'server.type'], 'spdy', 'https'),
  express,
  {
    in: '6.4',
    id: 'ds5-origins',
    description: "Adds `allowedOrigins` beside `allowedHosts: 'all'`.",
    versions: 'dev server 5 → 6',
    conditions: 'minor',
    run: forEachServer(({ change }, { own, options }) => {
      for (const entry of own('allowedHosts')) {
        if (constantOf(entry.value) !== 'all' || has(options, 'allowedOrigins')) continue;
        change(entry, "`allowedHosts: 'all'` is deprecated as a way to allow every origin too.", (edit) =>
          edit.set(options, 'allowedOrigins', 'all', { after: entry }),
        );
      }
    }),
  },
  {
    ...watchers,
    run(context) {
      watchers.run?.(context);
      for (const file of codeFilesOf(context, /\.internalIP(Sync)?\(/)) {
        walk(file.root, (node) => {
          if (node.type !== 'CallExpression' || !/^internalIP(Sync)?$/.test(staticKey(node.callee) ?? '')) return;
          context.manual(
            { file, node },
            'webpack-dev-server 6 has no `internalIP`.',
            "Use `Server.findIp('v4', false)`, which gives the address at once.",
          );
        });
      }
    },
  },
  {
    in: 6,
    id: 'ds5-runtime',
    description: 'Reports a webpack that is too old for webpack-dev-server 6.',
    versions: 'dev server 5 → 6',
    stage: 'check',
    applies: (plan) => plan.has(DEV_SERVER) && plan.reaches(DEV_SERVER, 6) && !plan.reaches('webpack', '5.101.0'),
    run: ({ manual }) =>
      manual(
        undefined,
        'webpack-dev-server 6 needs webpack 5.101 or later.',
        'Upgrade webpack, or use webpack-dev-server 5.',
      ),
  },
];
