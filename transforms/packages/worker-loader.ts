import {
  applyRows,
  definePackage,
  importsThrough,
  optionOf,
  optionsOf,
  type PackageChange,
  rewriteText,
  setOptions,
  stringOf,
  stringsOf,
  truthOf,
} from '#kit';

const workerLoader: PackageChange = {
  in: 3,
  id: 'worker-loader',
  description: "Translates worker-loader's options for 3, which works with webpack 5.",
  run(context) {
    const name = 'worker-loader';
    applyRows(context, optionsOf(context.uses(name)), [{ key: 'name', to: 'filename' }], `${name}'s`);
    for (const item of context.uses(name)) {
      for (const entry of [...optionOf(item, 'name'), ...optionOf(item, 'filename')]) {
        if (stringsOf(entry.value)?.some((text) => /\[hash\b/.test(text)))
          context.change(entry, "A worker's own hash is now `[contenthash]`.", (edit) =>
            rewriteText(edit, entry, (text) => text.replace(/\[hash\b/g, '[contenthash')),
          );
      }
      const [[inline], [fallback]] = [optionOf(item, 'inline'), optionOf(item, 'fallback')];
      const isFlag = inline && stringOf(inline.value) === undefined && truthOf(inline.value) !== undefined;
      if (isFlag || fallback) {
        context.change(
          inline ?? fallback,
          "worker-loader's `inline` now also says whether there is a fallback.",
          (edit) => {
            const value = fallback && truthOf(fallback.value) === false ? 'no-fallback' : 'fallback';
            if (isFlag) edit.replaceEntry(inline, truthOf(inline.value) ? { inline: value } : {});
            if (fallback) edit.remove(fallback);
          },
        );
      }
      const isRequired = importsThrough(context, item.rule).some(
        ({ form }) => form === 'require' || form === 'namespace',
      );
      if (isRequired && context.plan.passes(name, 3) && optionOf(item, 'esModule').length === 0)
        context.change(
          item.entry,
          'Set `esModule: false` for worker-loader: `require()` expects the constructor itself.',
          (edit) => setOptions(edit, item, { esModule: false }),
        );
    }
  },
};

export default definePackage('worker-loader', {
  releases: [{ version: '3.0.8', webpack: '5', node: '10.13' }],
  keep: { 5: '>=3' },
  options: [{ of: 'loader', since: 3, keys: 'worker publicPath filename chunkFilename inline esModule' }],
  esModuleSince: 3,
  rspack: { twin: { name: 'worker-rspack-loader' } },
  changes: [workerLoader],
});
