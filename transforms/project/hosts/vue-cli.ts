import { type Context, hostOfRule, type Transform } from '#kit';
import type { ChainCall, ChainPart } from '#kit/syntax';

const GONE_PLUGINS = /^(preload|prefetch|optimize-css|hash-module-ids|named-chunks)(-|$)/;
const ASSET_RULES = ['svg', 'images', 'media', 'fonts'];

export const vueCliParts: Transform = {
  id: 'vue-cli-parts',
  description: 'Report changes to plugins and loaders that Vue CLI 5 no longer has',
  versions: 'Vue CLI 4 → 5',
  applies: ({ to, has }) => to === 5 && has('@vue/cli-service'),
  run(context) {
    const chains = new Set(context.objects.flatMap(({ chain }) => (chain?.chain.host?.rules ? chain.chain : [])));
    for (const { calls } of chains) for (const call of calls) checkPlugin(context, call, calls);
    for (const rule of context.rules) {
      const part = rule.value.chain;
      if (part && hostOfRule(rule) && ASSET_RULES.includes(part.name ?? '')) checkAssetRule(context, part);
    }
  },
};

function checkPlugin(context: Context, { site, method, on }: ChainCall, calls: ChainCall[]): void {
  if (method !== 'tap' || on.kind !== 'plugin' || !GONE_PLUGINS.test(on.name ?? '')) return;
  if (calls.some((call) => call.on === on && call.method === 'use')) return;
  context.manual(
    site,
    `Vue CLI 5 has no plugin named \`${on.name}\`, so \`tap\` throws.`,
    'Delete this call, or add the plugin yourself with `use`.',
  );
}

function checkAssetRule(context: Context, rule: ChainPart): void {
  const { calls } = rule.chain;
  const uses = rule.members.get('use');
  const takesTypeAway = ({ on, method, site }: ChainCall): boolean =>
    on === rule && (method === 'type' || /\(\s*['"]type['"][^()]*\)$/.test(site.file.slice(site.node)));
  if (!uses || calls.some(takesTypeAway)) return;
  const expected = uses.slots.find(({ part }) => /^(url|file)-loader$/.test(part.name ?? ''));
  const clearing = uses.slots.length > 0 && calls.find(({ on, method }) => on === uses && method === 'clear');
  const fact = `In Vue CLI 5 the rule \`${rule.name}\` makes asset modules`;
  if (clearing) {
    context.manual(
      clearing.site,
      `${fact}, and still does once its loaders are cleared: an import gives a URL, not what the new loaders make.`,
      "Add `.delete('type').delete('generator')` to the rule.",
    );
  } else if (expected) {
    context.manual(
      expected.site,
      `${fact}, and has no ${expected.part.name}.`,
      "Set a size limit with `.set('parser', { dataUrlCondition: { maxSize } })`, and a name with `.set('generator', { filename })`.",
    );
  }
}
