import path from 'node:path';
import {
  applicationOf,
  type Context,
  crossing,
  entriesOf,
  formsAt,
  type Import,
  isForBrowser,
  matchRule,
  NEVER,
  objectsIn,
  optionEntriesOf,
  textsIn,
  type Transform,
  type WholeConfig,
  writesPages,
  writtenUseItems,
} from '#kit';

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
      // A generated page lies in the output folder, where both defaults lead to the same files.
      if (writesPages(context, config)) continue;
      const use = firstUseOfPublicPath(context, config);
      if (!use) continue;
      const [output] = entriesOf(config.value, 'output');
      const last = objectsIn(output?.value)
        .flatMap((object) => entriesOf(object, 'filename'))
        .at(-1);
      context.change(
        output ?? config.value,
        `webpack 5 would make the URL of \`${use.request}\` from the script's own address, and throw where there is none; it was relative to the page.`,
        (edit) =>
          edit.set(config.value, 'output.publicPath', '', {
            after: last?.site?.kind === 'property' ? last : undefined,
          }),
      );
    }
  },
};
