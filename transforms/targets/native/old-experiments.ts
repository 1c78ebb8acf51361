import { constantOf, entriesOf, formsAt, type NativeRewrite, stays } from '#kit';

export const oldExperiments: NativeRewrite = {
  id: 'native-old-experiments',
  description: 'Removes `experiments` that are now always on.',
  since: '5.113.0',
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
};
