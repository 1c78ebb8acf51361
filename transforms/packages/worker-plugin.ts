// It loads a file of webpack's that 5 no longer has, and then fails on every module that starts a worker.
import { applicationOf, type Context, crossing, definePackage, instancesOf, type Origin, removePlugin } from '#kit';
import { originAt } from '#kit/project';

const NAME = 'worker-plugin';

/** The plugin bundled only a plain string that came with `type: 'module'`. */
const BUNDLED = /\bnew\s+(?:Shared)?Worker\(\s*((['"`])[^'"`$]+\2)\s*,\s*\{[^}]*\btype['"]?\s*:\s*['"`]module/g;

function workersIn(context: Context): { at: Origin; request: string }[] {
  const application = applicationOf(context);
  return application.files.flatMap((path) =>
    [...application.textOf(path).matchAll(BUNDLED)].flatMap(({ 1: request, index }) => {
      const file = context.project.workspace.read(path);
      return file && request ? { at: originAt(file, index), request } : [];
    }),
  );
}

export default definePackage(NAME, {
  retired: "Write `new Worker(new URL('./worker.js', import.meta.url))`, which webpack bundles itself.",
  replacement: [
    {
      id: 'worker-plugin',
      description: 'Removes worker-plugin, and reports each worker that has to be written as webpack 5 bundles it.',
      versions: 'webpack 4 → 5',
      applies: crossing(5),
      run(context) {
        const plugins = instancesOf(context, NAME);
        const workers = plugins.length > 0 ? workersIn(context) : [];
        // Where its workers cannot be found it stays, and is reported as retired.
        if (workers.length === 0) return;
        for (const plugin of plugins)
          context.change(plugin, `Removed ${NAME}, which fails on webpack 5.`, (edit) => {
            removePlugin(context, edit, plugin);
            edit.releases(NAME);
          });
        for (const { at, request } of workers)
          context.manual(
            at,
            `Without ${NAME}, webpack bundles a worker only if it is given as a URL.`,
            `Write \`new URL(${request}, import.meta.url)\` in the place of the string.`,
          );
      },
    },
  ],
});
