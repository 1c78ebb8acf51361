import { definePackage, originOfUse, removed } from '#kit';
import { typescript } from './native.js';

export default definePackage('ts-loader', {
  releases: [
    { version: '9.6.2', webpack: '5', node: '12', fits: { typescript: '>=3.6.3' } },
    { version: '8.4.0', webpack: '5', node: '10', fits: { typescript: '>=3.6.3' } },
    // It warns of deprecations, and is the last that takes an older TypeScript.
    { version: '6.2.2', webpack: '5', node: '8.6', fits: { typescript: '>=2.4.1' } },
    { version: '5.4.5', webpack: '4', node: '6.11.5' },
    { version: '3.5.0', webpack: '<4' },
  ],
  knownThrough: 10,
  keep: { 2: '>=1', 3: '>=2', 4: '>=4', 5: '>=8.0.11' },
  rspack: { loadsWebpack: true },
  native: [typescript],
  changes: [
    {
      in: 10,
      id: 'ts-loader-options',
      description: "Removes or reports the options that TypeScript 7's compiler cannot serve.",
      options: [
        removed('experimentalWatchApi experimentalFileCaching', 'the compiler now watches and caches by itself.'),
        'getCustomTransformers happyPackMode onlyCompileBundledFiles resolveModuleName resolveTypeReferenceDirective'
          .split(' ')
          .map((key) => ({
            key,
            manual: 'is gone, and nothing takes its place.',
            next: 'Do without it, or stay on ts-loader 9.',
          })),
      ],
      run(context) {
        const threaded = new Set(context.uses('thread-loader').map(({ rule }) => rule.value));
        for (const item of context.uses('ts-loader').filter(({ rule }) => threaded.has(rule.value)))
          context.manual(
            originOfUse(item),
            "ts-loader no longer runs in thread-loader's workers.",
            'Take thread-loader out of this rule.',
          );
      },
    },
  ],
});
