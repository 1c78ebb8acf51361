import {
  applicationOf,
  areSiblings,
  code,
  constantOf,
  copyOf,
  crossing,
  entriesOf,
  formsOf,
  gatherLibrary,
  has,
  isDescriptor,
  isForBrowser,
  isInline,
  type ObjectValue,
  outputsOf,
  primitivesIn,
  reaching,
  spellingOf,
  stringOf,
  textsIn,
  type Transform,
} from '#kit';

const COMMON = { versions: 'webpack 4 → 5', stage: 'current' } as const;
const NAMELESS = /^commonjs(2|-module)$/;
const typesOf = (output: ObjectValue): string[] =>
  entriesOf(output, 'libraryTarget').flatMap(({ value }) => textsIn(value));

export const libraryName: Transform = {
  ...COMMON,
  id: 'w4-library-name',
  description:
    'Drops the name of a `commonjs2` library, which webpack 4 ignored and webpack 5 nests the exports under.',
  applies: crossing(5),
  run(context) {
    const outputs = context.configs.flatMap(outputsOf);
    const message =
      'webpack 4 ignored `output.library` for commonjs2; webpack 5 would put the exports under that name.';
    for (const output of outputs) {
      const target = entriesOf(output, 'libraryTarget').find(({ value }) =>
        textsIn(value).some((type) => NAMELESS.test(type)),
      );
      const type = target && textsIn(target.value).find((each) => NAMELESS.test(each));
      for (const name of target ? entriesOf(output, 'library') : []) {
        if (
          !target ||
          isDescriptor(name) ||
          formsOf(name.value).every((form) => form.kind === 'primitive' && !form.value)
        )
          continue;
        if (name.site?.file.slice(name.site.node).includes(`${type}`)) continue;
        const sharers = outputs.filter((other) =>
          entriesOf(other, 'library').some(({ site }) => site?.node === name.site?.node),
        );
        const isAlwaysNameless = (other: ObjectValue): boolean =>
          entriesOf(other, 'libraryTarget').length > 0 &&
          entriesOf(other, 'libraryTarget').every(({ value }) => NAMELESS.test(stringOf(value) ?? ''));
        if (sharers.every(isAlwaysNameless)) context.change(name, message, (edit) => edit.remove(name));
        else if (isInline(target) && !areSiblings(name, target))
          context.change(target, message, (edit) =>
            edit.replaceEntry(target, { library: { type }, libraryTarget: type }),
          );
        else
          context.change(name, message, (edit) =>
            edit.replace(name, code`${copyOf(target)} === ${type} ? undefined : ${copyOf(name)}`),
          );
      }
    }
  },
};

export const libraryVar: Transform = {
  ...COMMON,
  id: 'w4-library-var',
  description: "Removes `libraryTarget: 'var'` where there is no name to give the variable.",
  applies: reaching(5),
  run({ configs, change, manual }) {
    const outputs = configs.flatMap(outputsOf);
    const isNamed = (output: ObjectValue): boolean =>
      output.rest !== undefined || entriesOf(output, 'library').some(({ value }) => constantOf(value) !== '');
    for (const output of outputs) {
      for (const entry of entriesOf(output, 'libraryTarget')) {
        const sharers = outputs.filter((other) =>
          entriesOf(other, 'libraryTarget').some(({ site }) => site?.node === entry.site?.node),
        );
        const forms = primitivesIn(entry.value).filter(({ value }) => /^(var|assign|jsonp)$/.test(String(value)));
        if (forms.length === 0 || isNamed(output)) continue;
        const message =
          'A `libraryTarget` that needs a name had no effect without `library`, and webpack 5 throws on it.';
        if (sharers.some(isNamed)) manual(entry, message, 'Set it only in the configs that have `output.library`.');
        else if (
          sharers.every(
            (other) => typesOf(other).length === forms.length && stringOf(entry.value) === typesOf(other)[0],
          )
        )
          change(entry, message, (edit) => edit.remove(entry));
        else
          change(entry, message, (edit) => forms.forEach((form) => edit.replace(spellingOf(entry, form), undefined)));
      }
      if (
        typesOf(output).some((type) => type !== 'var') ||
        (has(output, 'libraryTarget') && typesOf(output).length === 0)
      )
        continue;
      for (const entry of entriesOf(output, 'library')) {
        const name = textsIn(entry.value).find((text) => /^[\w$]+(-[\w$]+)+$/.test(text));
        if (name === undefined) continue;
        manual(
          entry,
          `The library name \`${name}\` cannot be a variable, and webpack 5 throws on it.`,
          "Choose an identifier, or set `libraryTarget: 'window'`.",
        );
      }
    }
  },
};

export const globalObject: Transform = {
  id: 'w4-global-object',
  description: 'Keeps a UMD library loadable outside a browser.',
  versions: 'webpack 3 → 4',
  applies: crossing(4),
  run(context) {
    for (const config of context.configs.filter((each) => !each.host && isForBrowser(each))) {
      for (const output of outputsOf(config)) {
        const target = entriesOf(output, 'libraryTarget').find(({ value }) =>
          textsIn(value).some((type) => /^umd2?$/.test(type)),
        );
        if (!target || has(output, 'globalObject')) continue;
        // Chunk loading uses the same expression, in functions where `this` is not the global object.
        const loadsChunks = applicationOf(context, config).imports.some(({ form }) => form === 'dynamic');
        context.change(
          target,
          'Since webpack 4, a UMD bundle throws outside a browser unless `output.globalObject` is set.',
          (edit) =>
            edit.set(output, 'globalObject', loadsChunks ? 'typeof self !== "undefined" ? self : this' : 'this', {
              after: target,
            }),
        );
      }
    }
  },
};

export const library: Transform = {
  ...COMMON,
  id: 'w4-library',
  description: 'Gathers `libraryTarget` and its siblings under `output.library`. webpack 5 takes either form.',
  // After `w4-library-name` has dropped the names that never counted.
  stage: 'beyond',
  onRequest: true,
  applies: reaching(5),
  run: gatherLibrary,
};
