import {
  definePackage,
  isOnRule,
  type NativeRewrite,
  originOfUse,
  removeUse,
  requireOnEveryBranch,
  soleOptionsOf,
  stays,
  withOptions,
  writtenUseItems,
} from '#kit';

const threads: NativeRewrite = {
  id: 'native-threads',
  description: 'Replaces thread-loader with `threads`.',
  since: '5.113.0',
  experimental: true,
  run(context, attempt) {
    for (const item of context.uses('thread-loader')) {
      attempt(originOfUse(item), 'thread-loader', () => {
        requireOnEveryBranch(item);
        withOptions(soleOptionsOf(item), () => undefined);
        if (writtenUseItems(item.rule)[0]?.loader !== item.loader || isOnRule(item))
          stays("`threads` moves all of a rule's loaders, and it moved only some");
        const configs = context.configs.filter((config) => context.rulesOf(config).includes(item.rule));
        context.change(originOfUse(item), 'Replaced thread-loader with `threads`, which is built in.', (edit) => {
          edit.set(item.rule.value, 'threads', true, { before: item.property });
          removeUse(edit, item);
          for (const { value } of configs) edit.set(value, 'experiments.threads', true, { shared: true });
          edit.releases('thread-loader');
        });
      });
    }
  },
};

export default definePackage('thread-loader', {
  releases: [
    { version: '4.0.4', webpack: '5', node: '16.10' },
    { version: '3.0.4', webpack: '>=4', node: '10.13' },
  ],
  keep: { 5: '>=3' },
  native: [threads],
});
