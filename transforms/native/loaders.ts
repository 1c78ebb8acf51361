import { isOnRule, removeUse } from '../../src/edit/use-edits.js';
import { optionEntriesOf, originOfUse, type UseItem, writtenUseItems } from '../../src/rules/use-items.js';
import { constantOf, entriesOf, formsAt } from '../../src/values/entries.js';
import { asWritten, implies } from '../../src/values/guard.js';
import type { Value } from '../../src/values/value.js';
import { native, stays, withOptions } from './native.js';

export function optionsOf(item: UseItem): Value | undefined {
  const [entry, ...others] = optionEntriesOf(item);
  return others.length > 0 || item.query !== undefined || item.link
    ? stays('its options cannot be known')
    : entry?.value;
}

export function requireOnEveryBranch(item: UseItem): void {
  if (!implies(asWritten(item.rule.value.born), asWritten(item.when))) stays('the rule has it on some branches only');
}

export const sourceMap = native({
  id: 'native-source-map',
  description: 'Replaces source-map-loader with `extractSourceMap`.',
  since: '5.102.0',
  run(context, attempt) {
    for (const item of context.uses('source-map-loader')) {
      attempt(originOfUse(item), 'source-map-loader', () => {
        requireOnEveryBranch(item);
        withOptions(optionsOf(item), () => undefined);
        if (writtenUseItems(item.rule).at(-1)?.loader !== item.loader) stays('it works on what another loader makes');
        context.change(
          originOfUse(item),
          'Replaced source-map-loader with `extractSourceMap`, which is built in.',
          (edit) => {
            edit.set(item.rule.value, 'extractSourceMap', true, { before: item.property });
            removeUse(edit, item);
            edit.releases('source-map-loader');
          },
        );
      });
    }
  },
});

export const threads = native({
  id: 'native-threads',
  description: 'Replaces thread-loader with `threads`.',
  since: '5.113.0',
  experimental: true,
  run(context, attempt) {
    for (const item of context.uses('thread-loader')) {
      attempt(originOfUse(item), 'thread-loader', () => {
        requireOnEveryBranch(item);
        withOptions(optionsOf(item), () => undefined);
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
});

export const oldExperiments = native({
  id: 'native-old-experiments',
  description: 'Removes `experiments` that are now always on.',
  since: '5.114.0',
  run(context, attempt) {
    for (const key of ['asset', 'topLevelAwait', 'layers', 'outputModule']) {
      for (const { entry, config } of context.writes(`experiments.${key}`)) {
        attempt(entry, `\`experiments.${key}\``, () => {
          const isOn = constantOf(entry.value) === true;
          const impliesModule = key === 'outputModule' && formsAt(config, 'output.module').length === 0;
          if (impliesModule && !isOn && constantOf(entry.value) !== false)
            stays('it decides `output.module`, and cannot be known');
          const [anchor] = entriesOf(config, 'experiments');
          context.change(entry, `Removed \`experiments.${key}\`, which webpack now ignores.`, (edit) => {
            if (impliesModule && isOn) edit.set(config, 'output.module', true, { before: anchor });
            edit.remove(entry);
          });
        });
      }
    }
  },
});
