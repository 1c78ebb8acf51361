import { constantOf, optionOf, type PackageChange } from '#kit';
import { ownManifest, sectionOf } from '#kit/project';

export const sassWarnings: PackageChange = {
  in: 13,
  id: 'sass-warnings',
  description: 'Keeps `@warn` from failing a build that fails on warnings.',
  defaults: [
    {
      key: 'warnRuleAsWarning',
      old: false,
      why: '`@warn` would become a warning of webpack, and a script passes `--fail-on-warnings`',
      if: (_, { project }) =>
        [...sectionOf(ownManifest(project), 'scripts').values()].some((text) => text.includes('--fail-on-warnings')),
    },
  ],
};

export const sassImplementation: PackageChange = {
  in: 15,
  id: 'sass-implementation',
  description: 'Keeps `sass` in use where sass-embedded is installed too.',
  defaults: [
    {
      key: 'implementation',
      old: 'sass',
      why: 'it would now prefer sass-embedded',
      if: (_, { plan }) => plan.has('sass') && plan.has('sass-embedded'),
    },
  ],
};

export const sassLegacyApi: PackageChange = {
  in: 17,
  id: 'sass-legacy-api',
  description: "Reports what needs Sass's old API, or node-sass.",
  stage: 'check',
  run(context) {
    const { plan } = context;
    const items = context.uses('sass-loader');
    for (const entry of optionOf(items, 'api').filter(({ value }) => constantOf(value) === 'legacy')) {
      const message =
        "sass-loader no longer offers Sass's old API, which `importer` and `functions` in `sassOptions` are written for.";
      context.manual(entry, message, 'Rewrite them as `importers` and `functions` of the modern API.');
    }
    if (plan.has('node-sass') && !plan.has('sass') && !plan.has('sass-embedded'))
      context.manual(items[0]?.entry, 'sass-loader no longer runs node-sass.', 'Replace node-sass with sass.');
  },
};
