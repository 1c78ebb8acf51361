// For the few transforms that read or write syntax which values do not show.
export { hasWrittenArguments, writtenArguments } from '../../src/edit/chain/plugin-call.js';
export { arrayLiteralOf, literalOf, partHolding, statementOf } from '../../src/edit/containers.js';
export { importsOf } from '../../src/edit/imports.js';
export { itemsOfList } from '../../src/edit/list-layout.js';
export { signatureOf } from '../../src/edit/operations.js';
export { commentsAt } from '../../src/edit/render.js';
export { isIdentifier } from '../../src/edit/restyle.js';
export { memberAt } from '../../src/evaluate/packages/chain/layout.js';
export { foundBy, keyOfLookup } from '../../src/migrate/lookups.js';
export { giveOwnCopies } from '../../src/migrate/own-copy.js';
export { codeAround } from '../../src/migrate/shared-code.js';
export { declarationOf, freeNames, mentionsOf, nameOutOfScope } from '../../src/source/bindings.js';
export { SourceFile } from '../../src/source/source-file.js';
export { styleOf } from '../../src/source/style.js';
export {
  ancestorsOf,
  contains,
  type FunctionNode,
  isFunction,
  locationOf,
  namesIn,
  parentOf,
  startOf,
  staticKey,
  textOf,
  unwrap,
  walk,
} from '../../src/source/syntax.js';
export type { ChainCall, ChainPart } from '../../src/values/chain.js';
export { codeFilesOf, unevaluatedScriptsOf } from './code-files.js';
