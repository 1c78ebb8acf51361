// What an application can count on under webpack with no hook at all, and not under Turbopack.
import path from 'node:path';
import { type Entry, installFolders, writesAt } from '#kit';
import { statOf } from '#kit/project';
import { checkExtensionAlias } from './resolve.js';
import { type Translation, Untranslatable } from './translation.js';

const UNSUPPORTED = [
  'sassOptions.functions',
  'experimental.urlImports',
  'experimental.craCompat',
  'experimental.nextScriptWorkers',
];
const AGAIN = 'and run the migration again.';

export function accountForGaps(t: Translation): void {
  const { sources, exported, context } = t;
  const writes = (key: string): Entry[] => exported.flatMap((settings) => writesAt(settings, key));
  for (const key of UNSUPPORTED)
    for (const entry of writes(key))
      t.manual(entry, `\`${key}\``, new Untranslatable('Turbopack ignores it', `Do without it, ${AGAIN}`));
  for (const entry of writes('experimental.extensionAlias'))
    checkExtensionAlias(t, entry, '`experimental.extensionAlias`');
  if (installFolders(context.project.root).some((folder) => statOf(path.join(folder, '.pnp.cjs'))))
    t.manual(
      t.home,
      "Yarn's Plug'n'Play",
      new Untranslatable(
        'Turbopack needs a node_modules folder',
        `Set \`nodeLinker: node-modules\` in .yarnrc.yml, ${AGAIN}`,
      ),
    );

  const inline = sources.uses.find(({ request, form }) => form !== 'url' && /loader[^!]*!/.test(request));
  if (inline)
    t.manual(
      sources.placeOf(inline.from, inline.offset),
      `the request \`${inline.request}\``,
      new Untranslatable('Turbopack takes no loaders in a request', `Give such files a query and a rule, ${AGAIN}`),
    );
  for (const file of sources.code.filter((each) => /\.module\.s?[ac]ss$/.test(each))) {
    const found = /^[ \t]*(:export|:import\(|@value\b)/m.exec(sources.textOf(file));
    if (found)
      t.manual(
        sources.placeOf(file, found.index),
        `\`${found[1]}\``,
        new Untranslatable(
          "Turbopack's CSS Modules lack it",
          `Use custom properties, or keep the values in a script, ${AGAIN}`,
        ),
      );
  }

  // webpack left these to the browser.
  for (const { from, offset, name } of sources.uses.filter(
    (use) => use.form === 'stylesheet' && use.name.startsWith('/') && use.name.endsWith('.css'),
  ))
    t.manual(
      sources.placeOf(from, offset),
      `the import of \`${name}\``,
      new Untranslatable(
        'Turbopack looks for a file, and not in public/',
        `Load it with a \`<link>\` in the layout, ${AGAIN}`,
      ),
    );

  const tilde = sources.uses.find(
    ({ name, form, from }) => form === 'stylesheet' && /^~[@\w]/.test(name) && !from.includes('node_modules'),
  );
  if (tilde && t.existing('turbopack', 'resolveAlias', '~*').length === 0) {
    t.settings.push({ path: ['turbopack', 'resolveAlias', '~*'], value: '*' });
    t.translated(
      t.home,
      `webpack's \`~\` before a package, as in ${sources.relative(tilde.from)},`,
      'turbopack.resolveAlias',
    );
  }
}
