import { normalizeDevtool, primitivesIn, reaching, spellingOf, type Transform } from '#kit';
import { isLiteral } from '#kit/syntax';

const VALID = /^(inline-|hidden-|eval-)?(nosources-)?(cheap-(module-)?)?source-map(-debugids)?$/;

export const devtool: Transform = {
  id: 'w4-devtool',
  description: 'Puts the words of `devtool` in the order that webpack 5 demands.',
  versions: 'webpack 4 → 5',
  applies: reaching(5),
  run({ writes, change }) {
    for (const { entry } of writes('devtool')) {
      for (const form of primitivesIn(entry.value)) {
        const old = form.value;
        const isWritten = typeof old === 'string' || isLiteral(form.origin?.node);
        if (!isWritten || old === false || old === undefined || old === 'eval' || VALID.test(String(old))) continue;
        const name = normalizeDevtool(String(old));
        const message = name
          ? `webpack 5 spells the devtool \`${String(old)}\` as \`${name}\`.`
          : `The devtool ${JSON.stringify(old)} gave no source maps, which webpack 5 spells \`false\`.`;
        change(entry, message, (edit) => edit.replace(spellingOf(entry, form), name));
      }
    }
  },
};
