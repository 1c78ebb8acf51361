import path from 'node:path';
import {
  applicationOf,
  type Context,
  crossing,
  entriesOf,
  formsAt,
  type Import,
  instancesIn,
  isForBrowser,
  matchRule,
  mayBeOn,
  nameOf,
  NEVER,
  objectsIn,
  optionEntriesOf,
  optionOf,
  textsIn,
  type Transform,
  type WholeConfig,
  writesPages,
  writtenUseItems,
} from '#kit';
import { templatesOf } from '#kit/project';

/** The first import whose URL is put together from the public path when the page runs. */
function firstUseOfPublicPath(context: Context, config: WholeConfig): Import | undefined {
  const rules = context.rulesOf(config);
  const emitting = rules.filter((rule) => {
    const loaders = writtenUseItems(rule).filter(({ name }) => /^(file|url|worker)-loader$/.test(name?.package ?? ''));
    const options = loaders.flatMap(optionEntriesOf);
    const isSet = (key: string): boolean => options.some(({ value }) => formsAt(value, key).length > 0);
    if (isSet('publicPath') || formsAt(rule.value, 'generator.publicPath').length > 0) return false;
    const types = formsAt(rule.value, 'type').flatMap(textsIn);
    return (
      loaders.some(({ name }) => name?.package !== 'url-loader' || isSet('limit')) ||
      types.some((type) => /^asset(\/resource)?$/.test(type))
    );
  });
  // URLs in an extracted stylesheet are relative to that, and `auto` gets them right.
  const extractsCss = rules.flatMap(writtenUseItems).some(({ name }) => /extract/.test(name?.package ?? ''));
  const application = applicationOf(context, config);
  return application.imports.find(({ form, resource, query, file, attribute, request }) => {
    if (form === 'dynamic') return true;
    if (form === 'bare' || (form === 'url' && (request.startsWith('/') || (extractsCss && !attribute)))) return false;
    if (/^(\.[cm]?[jt]sx?|\.json|\.html|)$/.test(path.extname(resource))) return false;
    return emitting.some(({ value }) => matchRule(value, { path: resource, query, issuer: file }, 4) !== NEVER);
  });
}

/** Plugins that put the public path in front of the names they write, and would take `auto` for a folder. */
const COPIES_PUBLIC_PATH =
  /^(assets-webpack-plugin|webpack-bundle-tracker|@loadable\/webpack-plugin|react-loadable(-ssr-addon)?|vue-server-renderer|webpack-pwa-manifest|stats-webpack-plugin)$/;

function reasonForOldPath(context: Context, config: WholeConfig): string | undefined {
  const [copier] = instancesIn(
    config,
    (plugin) =>
      COPIES_PUBLIC_PATH.test(plugin.package) &&
      optionOf(plugin, 'publicPath').length === 0 &&
      !optionOf(plugin, 'fullPath').some(({ value }) => !mayBeOn(value)),
  );
  if (copier) return `${copier.value.package} would start the names that it writes with webpack 5's \`auto\`.`;
  const reader = instancesIn(config, (plugin) => plugin.package === 'html-webpack-plugin')
    .flatMap(({ value }) => templatesOf(context, value) ?? [])
    .find(({ text }) => /\b(output|outputOptions)\.publicPath\b/.test(text));
  if (reader) return `${nameOf(context, reader.file)} reads \`output.publicPath\`, which would now be \`'auto'\`.`;
  // A generated page lies in the output folder, where both defaults lead to the same files.
  const use = writesPages(context, config) ? undefined : firstUseOfPublicPath(context, config);
  return (
    use &&
    `webpack 5 would make the URL of \`${use.request}\` from the script's own address, and throw where there is none; it was relative to the page.`
  );
}

export const publicPath: Transform = {
  id: 'w4-public-path',
  description: 'Keeps the URLs of chunks and assets relative to the page where `output.publicPath` is not set.',
  versions: 'webpack 4 → 5',
  applies: crossing(5),
  run(context) {
    for (const config of context.configs) {
      const outputs = formsAt(config.value, 'output');
      if (config.host || !isForBrowser(config) || formsAt(config.value, 'output.publicPath').length > 0) continue;
      if (config.value.rest || outputs.some((output) => output.kind !== 'object' || output.rest)) continue;
      const reason = reasonForOldPath(context, config);
      if (!reason) continue;
      const [output] = entriesOf(config.value, 'output');
      const last = objectsIn(output?.value)
        .flatMap((object) => entriesOf(object, 'filename'))
        .at(-1);
      context.change(output ?? config.value, reason, (edit) =>
        edit.set(config.value, 'output.publicPath', '', {
          after: last?.site?.kind === 'property' ? last : undefined,
        }),
      );
    }
  },
};
