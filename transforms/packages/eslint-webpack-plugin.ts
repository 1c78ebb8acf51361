import { definePackage, removed } from '#kit';
import { listFolder } from '#kit/project';

const NAME = 'eslint-webpack-plugin';

export default definePackage(NAME, {
  // 5 also takes ESLint 8, but looks for a flat config unless it is told otherwise.
  releases: [
    { version: '6.0.0', webpack: '5', node: '20.9', fits: { eslint: '9 || 10' } },
    { version: '4.2.0', webpack: '5', node: '14.15', fits: { eslint: '8 || 9' } },
    { version: '3.2.0', webpack: '5', node: '12.13', fits: { eslint: '7 || 8' } },
    { version: '2.7.0', webpack: '>=4', node: '10.13', fits: { eslint: '7 || 8' } },
    { version: '2.1.0', webpack: '>=4', node: '10.13', fits: { eslint: '7' } },
  ],
  keep: { 5: '>=2.4' },
  changes: [
    {
      in: 5,
      id: 'eslint-plugin-defaults',
      description: 'Keeps an .eslintrc in use, and keeps a lint error from ending watch mode.',
      defaults: [
        {
          key: 'configType',
          old: 'eslintrc',
          why: 'it would look for an eslint.config.js, which the project does not have',
          if: (_, { project }) => !listFolder(project.root).some(({ name }) => name.startsWith('eslint.config.')),
        },
        {
          key: 'failOnError',
          old: false,
          why: 'a lint error would end watch mode; it still fails the build',
          if: (_, { plan }) => !plan.reaches(NAME, 6),
        },
      ],
    },
    {
      in: 6,
      id: 'eslint-plugin-options',
      description: 'Removes `threads`.',
      options: [removed('threads', 'it no longer lints in threads of its own.')],
    },
  ],
  rspack: { twin: { name: 'eslint-rspack-plugin', isEsm: true, if: (plan) => plan.reaches('eslint', 9) } },
});
