import { definePackage } from '#kit';

export default definePackage('eslint-webpack-plugin', {
  // 5 also takes ESLint 8, but looks for a flat config unless it is told otherwise.
  releases: [
    { version: '6.0.0', webpack: '5', node: '20.9', fits: { eslint: '9 || 10' } },
    { version: '4.2.0', webpack: '5', node: '14.15', fits: { eslint: '8 || 9' } },
    { version: '3.2.0', webpack: '5', node: '12.13', fits: { eslint: '7 || 8' } },
    { version: '2.7.0', webpack: '>=4', node: '10.13', fits: { eslint: '7 || 8' } },
    { version: '2.1.0', webpack: '>=4', node: '10.13', fits: { eslint: '7' } },
  ],
  keep: { 5: '>=2.4' },
  rspack: { twin: { name: 'eslint-rspack-plugin', isEsm: true, if: (plan) => plan.reaches('eslint', 9) } },
});
