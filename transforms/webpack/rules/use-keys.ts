import {
  armOf,
  asWritten,
  type Context,
  copyOf,
  type Definite,
  entriesOf,
  expressionOf,
  formsOf,
  has,
  isExtractCall,
  type ObjectValue,
  optionEntriesOf,
  overlaps,
  type Transform,
  writesOf,
} from '#kit';
import { syntax, unwrap } from '#kit/syntax';
import { patternsTaking, readsOfKey } from './key-reads.js';
import { optionsOfQuery } from './loader-links.js';
import { inlineVariables, isTextSyntax, piecesOf } from './loader-text.js';

const needsUse = (form: Definite): boolean =>
  form.kind === 'array' ||
  form.kind === 'object' ||
  form.kind === 'function' ||
  (form.kind === 'external' && isExtractCall(form));

export const ruleLoaders: Transform = {
  id: 'w4-rule-loaders',
  description: "Renames a rule's `loaders`, and a `loader` that is not a string, to `use`.",
  versions: 'webpack 1 → 2, 4 → 5',
  stage: 'syntax',
  applies: (plan) => plan.from === 1 || plan.to >= 5,
  run(context) {
    let renamed = false;
    for (const { value: rule } of context.rules) {
      const lists = writesOf(rule, 'loaders');
      renamed ||= lists.length > 0;
      for (const entry of [
        ...lists,
        ...writesOf(rule, 'loader').filter(({ value }) => formsOf(value).some(needsUse)),
      ]) {
        const keepsOptions =
          (has(rule, 'options') || has(rule, 'query')) &&
          formsOf(entry.value).every((form) => form.kind === 'primitive');
        const key = keepsOptions ? 'loader' : 'use';
        context.change(entry, `A rule's \`${entry.key}\` is now \`${key}\`.`, (edit) => edit.rename(entry, key));
      }
    }
    for (const { file, node } of renamed ? patternsTaking(context, 'loaders') : [])
      context.change({ file, node }, "This takes a rule's `loaders`, which is now `use`.", (edit) =>
        edit.replace({ file, node }, syntax(`use: ${file.slice(node.value)}`)),
      );
    for (const { value: rule } of context.rules) keepOneKey(context, rule);
    if (context.rules.some(({ value }) => writesOf(value, 'loader').length + writesOf(value, 'loaders').length > 1))
      context.again();
    for (const read of renamed ? readsOfKey(context, 'loaders').filter(({ isOfModule }) => !isOfModule) : []) {
      context.manual(
        read.at,
        "This code reads a rule's `loaders`, which is now `use`, with objects for loaders that have options.",
        'Adapt it to the new form of the rules.',
      );
    }
  },
};

/** Where one assignment to `loader` has become `use`, the others have to follow, or they no longer replace one another. */
function keepOneKey({ change }: Context, rule: ObjectValue): void {
  const uses = entriesOf(rule, 'use');
  for (const entry of entriesOf(rule, 'loader')) {
    const rivals = uses.filter(({ when }) => overlaps(asWritten(when), asWritten(entry.when)));
    if (rivals.length === 0 || ![entry, ...rivals].some(({ site }) => site?.kind === 'assignment')) continue;
    const options = ['options', 'query'].flatMap((key) => entriesOf(rule, key)).find(({ when }) => when === entry.when);
    change(entry, "A rule's `loader` is now `use`, like the one that replaces it.", (edit) => {
      edit.rename(entry, 'use');
      if (!options) return;
      edit.replace(entry, { loader: copyOf(expressionOf(entry)), options: copyOf(options) });
      edit.remove(options);
    });
  }
}

export const ruleQuery: Transform = {
  id: 'w4-rule-query',
  description: 'Renames `query` to `options`, and turns options given as a string into an object.',
  versions: 'webpack 1 → 2, 4 → 5',
  stage: 'syntax',
  applies: (plan) => plan.from === 1 || plan.to >= 5,
  run({ uses, change, again }) {
    for (const item of uses()) {
      // Renaming the one that counts uncovers one that a merge had overridden.
      if (item.holder && writesOf(item.holder, 'query').length > 1) again();
      for (const entry of optionEntriesOf(item)) {
        if (entry.key === 'query') {
          const isIgnored = item.holder && entriesOf(item.holder, 'options').length > 0;
          change(
            entry,
            isIgnored ? 'Removed `query`, which `options` overrode.' : '`query` is now `options`.',
            (edit) => (isIgnored ? edit.remove(entry) : edit.rename(entry, 'options')),
          );
        }
        for (const form of formsOf(entry.value)) {
          const isText =
            form.kind === 'primitive'
              ? typeof form.value === 'string'
              : form.kind === 'unknown' && form.pieces !== undefined;
          if (!isText) continue;
          change(entry, 'Turned options given as a string into an object.', (edit) => {
            const at = armOf(entry, form);
            const pieces =
              isTextSyntax(unwrap(at.node)) || form.kind !== 'primitive'
                ? inlineVariables(piecesOf(at), at)
                : [String(form.value)];
            edit.replace(
              at,
              optionsOfQuery(
                pieces.map((piece, index) =>
                  index === 0 && typeof piece === 'string' ? piece.replace(/^\?/, '') : piece,
                ),
                at,
              ) ?? {},
            );
          });
        }
      }
    }
  },
};
