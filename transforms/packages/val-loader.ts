import { applicationOf, definePackage, originOfUse } from '#kit';

const NAME = 'val-loader';

export default definePackage(NAME, {
  releases: [{ version: '2.1.2', webpack: '5', node: '10.13' }],
  knownThrough: 6,
  keep: { 5: '>=2.1.2' },
  changes: [
    {
      in: 1,
      id: 'val-loader',
      description: 'Reports modules that give val-loader their code itself, where it now wants a function.',
      applies: (plan) => plan.has(NAME) && plan.passes(NAME, 1),
      run(context) {
        const inline = applicationOf(context).inlineRequests.filter(({ loaders }) =>
          loaders.some((each) => /^val\b/.test(each)),
        );
        for (const at of [...context.uses(NAME).map(originOfUse), ...inline.map((request) => request.at)])
          context.manual(
            at,
            `${NAME} now calls what a module exports, and takes the \`code\` of the result.`,
            'In each of its modules, write `module.exports = () => ({ code })`.',
          );
      },
    },
  ],
});
