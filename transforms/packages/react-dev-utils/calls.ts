// What an app that was ejected before create-react-app 3.4 passes to helpers that now take other arguments.
import {
  code,
  type Context,
  copyOf,
  joined,
  oncePerPlace,
  type Origin,
  type PackageChange,
  serverEvaluations,
  verbatim,
} from '#kit';
import { isRecord, ownManifest } from '#kit/project';
import { itemsOfList, textOf } from '#kit/syntax';

const NAME = 'react-dev-utils';
const COMPILER_KEYS = ['webpack', 'config', 'appName', 'urls', 'useYarn'];

type Migration = (context: Context, call: Origin, args: Origin[]) => void;

const interpolateHtml: Migration = (context, call, [replacements, second]) => {
  if (!replacements || second) return;
  context.change(call, '`InterpolateHtmlPlugin` now takes html-webpack-plugin as its first argument.', (edit) =>
    edit.insertBeside(replacements, 'before', edit.importOf('html-webpack-plugin', { name: 'HtmlWebpackPlugin' })),
  );
};

const createCompiler: Migration = (context, call, [first, ...others]) => {
  if (!first || others.length === 0) return;
  const fields = [first, ...others].slice(0, COMPILER_KEYS.length).map((arg, at) => {
    const key = COMPILER_KEYS[at] as string;
    return textOf(arg) === key ? verbatim(key) : code`${verbatim(key)}: ${copyOf(arg)}`;
  });
  context.change(call, '`createCompiler` now takes one object.', (edit) => {
    edit.replace(first, code`{ ${joined(fields, ', ')} }`);
    for (const arg of others) edit.remove(arg);
  });
};

const noopServiceWorker: Migration = (context, call, args) => {
  if (args.length > 0) return;
  context.change(call, '`noopServiceWorkerMiddleware` now needs the served path, or every request fails.', (edit) =>
    edit.insertInto(call, { side: 'after', value: '/' }),
  );
};

const prepareProxy: Migration = (context, call, [, folder, served]) => {
  if (folder && !served)
    context.change(call, '`prepareProxy` now needs the served path, or it proxies public files too.', (edit) =>
      edit.insertBeside(folder, 'after', '/'),
    );
  if (isRecord(ownManifest(context.project)?.data.proxy))
    context.manual(
      call,
      "`prepareProxy` now takes only a URL, and package.json's `proxy` is an object.",
      "Move its entries to the dev server's `proxy` list, each with its key as `context`.",
    );
};

const MIGRATIONS = new Map([
  ['InterpolateHtmlPlugin', interpolateHtml],
  ['WebpackDevServerUtils.createCompiler', createCompiler],
  ['WebpackDevServerUtils.prepareProxy', prepareProxy],
  ['noopServiceWorkerMiddleware', noopServiceWorker],
]);

export const reactDevCalls: PackageChange = {
  in: 12,
  id: 'react-dev-calls',
  description: 'Gives the helpers of react-dev-utils the arguments that they take today.',
  run(context) {
    const calls = serverEvaluations(context).flatMap((evaluation) =>
      evaluation.calls.map(({ value }) => value).filter((value) => value.package === NAME),
    );
    for (const { request, call, origin } of oncePerPlace(calls)) {
      if (!call || call.callee.call || !origin) continue;
      const helper = request.slice(NAME.length + 1).replace(/\.js$/, '');
      const args = itemsOfList(origin.node)?.map((node) => ({ file: origin.file, node }));
      if (!args || args.some(({ node }) => node.type === 'SpreadElement')) continue;
      MIGRATIONS.get([helper, ...call.callee.path].join('.'))?.(context, origin, args);
    }
  },
};
