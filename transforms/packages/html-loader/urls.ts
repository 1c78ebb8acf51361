// The files that a page links, where they go through file-loader or url-loader in a project that is on webpack 5 already.
import {
  importsThrough,
  mayBeOn,
  nameOf,
  optionOf,
  originOfUse,
  type PackageChange,
  passing,
  setOptions,
  URLS_THROUGH_LOADERS,
} from '#kit';
import { PAGE } from '#kit/project';

const NAME = 'html-loader';

export const pageUrls: PackageChange = {
  in: 2,
  id: 'html-loader-urls',
  description: "Keeps a page's images going through file-loader and url-loader on webpack 5.",
  // Once `esModule` has been set for other reasons.
  stage: 'bundler',
  defaults: [
    { ...URLS_THROUGH_LOADERS, why: "a page would link file-loader's or url-loader's code, in place of the image" },
  ],
};

export const pageImports: PackageChange = {
  in: '5.1',
  id: 'html-loader-defaults',
  description: 'Keeps `[object Module]` out of the links of a page, since html-loader no longer reads `default`.',
  stage: 'beyond',
  applies: (plan) => plan.from >= 5 && passing(NAME, '5.1')(plan),
  run(context) {
    if (optionOf(context.uses(NAME), 'esModule').every(({ value }) => mayBeOn(value))) return;
    for (const name of ['file-loader', 'url-loader']) {
      if (!context.plan.reaches(name, context.catalogue.get(name)?.esModuleSince ?? 0)) continue;
      for (const item of context.uses(name)) {
        const settings = optionOf(item, 'esModule');
        const imports = importsThrough(context, item.rule);
        const link = imports.find(({ form, file }) => form === 'url' && PAGE.test(file));
        if (!link || (settings.length > 0 && !settings.some(({ value }) => mayBeOn(value)))) continue;
        const message = `html-loader no longer reads the \`default\` of ${name}'s module, so ${nameOf(context, link.file)} would link \`[object Module]\``;
        if (settings.length > 0 || imports.some(({ form }) => form === 'require-default'))
          context.manual(
            originOfUse(item),
            `${message}.`,
            `Give ${name} \`esModule: false\`, and drop \`.default\` where its files are required.`,
          );
        else
          context.change(originOfUse(item), `Set \`esModule: false\`: ${message}.`, (edit) =>
            setOptions(edit, item, { esModule: false }),
          );
      }
    }
  },
};
