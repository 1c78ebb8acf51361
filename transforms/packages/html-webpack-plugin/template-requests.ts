// Loaders in html-webpack-plugin's `template`. It names a chunk after that request, and webpack now rejects a `?` there.
import path from 'node:path';
import {
  type Context,
  contextOf,
  crossing,
  type Fields,
  listedPlugins,
  matchRule,
  mayBeProduction,
  NEVER,
  optionOf,
  type PackageChange,
  parseQuery,
  partWith,
  rewriteText,
  stringOf,
  writtenUseItems,
} from '#kit';
import { isFragile, partsOf, type Template, templatesOf } from '#kit/project';

/** A URL that html-loader 0.5 left alone and later ones follow. */
const NEW_URL =
  /<(?!a\b|img\b)\w+\b[^>]*\s(href|src|srcset|poster|data)=(?!["']?([a-z]+:|\/\/|#))|<img\b[^>]*\s(srcset=|src=["']?\/(?!\/))/i;

export const templateRequests: PackageChange = {
  in: 5,
  id: 'html-template-loaders',
  description: "Moves loaders with options from html-webpack-plugin's `template` into a rule.",
  // The new rule has yet to go through the other stages.
  stage: 'syntax',
  applies: crossing(5),
  run(context) {
    for (const { instance, config } of listedPlugins(context, 'html-webpack-plugin', '')) {
      const [entry] = optionOf(instance, 'template');
      const request = stringOf(entry?.value) ?? '';
      const { loaders, target } = partsOf(request);
      if (!entry || !needsOptions(context, loaders, templatesOf(context, instance) ?? [])) continue;
      const file = path.resolve(contextOf(context, config), target);
      const isTaken = context.rules.some(
        (rule) => writtenUseItems(rule).length > 0 && matchRule(rule.value, { path: file, query: '' }, 4) !== NEVER,
      );
      const message = 'A `template` can no longer give options to its loaders';
      const start = request.slice(0, request.lastIndexOf('!') + 1);
      const { origin } = entry.value;
      if (isTaken || !origin?.file.slice(origin.node).includes(start)) {
        context.manual(
          entry,
          `${message}.`,
          'Name only the file here, and give it a rule of its own with these loaders.',
        );
        continue;
      }
      context.change(entry, `${message}, so they have a rule now.`, (edit) => {
        const test = new RegExp(`${path.basename(file).replace(/[^\w-]/g, '\\$&')}$`);
        const [only, ...others] = loaders.map(useItemOf);
        const rule = others.length > 0 ? { test, use: [only, ...others] } : { test, ...only };
        rewriteText(edit, entry, (text) => text.replace(start, ''));
        edit.append(partWith(config, instance.origin), 'module.rules', rule);
      });
    }
  },
};

function needsOptions(context: Context, loaders: string[], templates: Template[]): boolean {
  const differs = ({ text }: Template): boolean => NEW_URL.test(text) || (mayBeProduction(context) && isFragile(text));
  return (
    loaders.some((loader) => loader.includes('?')) ||
    (loaders.some((loader) => /^html(-loader)?$/.test(loader)) &&
      context.plan.passes('html-loader', 1) &&
      templates.some(differs))
  );
}

function useItemOf(request: string): Fields {
  const [, name = request, query] = /^([^?]*)\?(.*)/.exec(request) ?? [];
  return {
    loader: /^\w+$/.test(name) ? `${name}-loader` : name,
    options: query === undefined ? undefined : (parseQuery(query) as Fields | undefined),
  };
}
