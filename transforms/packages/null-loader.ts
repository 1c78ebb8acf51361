import { definePackage, entriesOf, keysOf, partWith, reaching, type Transform, writtenUseItems } from '#kit';

const nullLoader: Transform = {
  id: 'null-loader',
  description: 'Replaces a null-loader rule for one resolved module with `resolve.alias`. The loader also still works.',
  versions: 'webpack 4 → 5',
  onRequest: true,
  applies: reaching(5),
  run(context) {
    for (const config of context.configs) {
      for (const rule of context.rulesOf(config)) {
        const [item, other] = writtenUseItems(rule);
        const [test] = entriesOf(rule.value, 'test');
        const request = test?.value.kind === 'primitive' ? test.value.request : undefined;
        if (item?.name?.package !== 'null-loader' || other || !request || keysOf(rule.value).length > 2) continue;
        context.change(rule.entry, `webpack 5 empties \`${request}\` with an alias.`, (edit) => {
          edit.remove(rule.entry);
          edit.set(partWith(config.value, rule.value.origin), ['resolve', 'alias', `${request}$`], false);
          edit.releases('null-loader');
        });
      }
    }
  },
};

export default definePackage('null-loader', {
  releases: [{ version: '4.0.1', webpack: '5', node: '10.13' }],
  keep: { 5: '<1 || >=4' },
  replacement: [nullLoader],
});
