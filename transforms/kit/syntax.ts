// For the transforms that read or write syntax which values do not show.

// Nodes, names and style
export { declarationOf, freeNames, mentionsOf, nameOutOfScope } from '../../src/source/bindings.js';
export { SourceFile } from '../../src/source/source-file.js';
export { styleOf } from '../../src/source/style.js';
export {
  ancestorsOf,
  contains,
  endOf,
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
export { codeFilesOf, unevaluatedScriptsOf } from './code-files.js';

// The code behind a value
export { hasWrittenArguments, writtenArguments } from '../../src/edit/chain/plugin-call.js';
export { originalOf, perFile } from '../../src/edit/code.js';
export { arrayLiteralOf, literalOf, partHolding, statementOf } from '../../src/edit/containers.js';
export { readsOfEntry } from '../../src/edit/entry-reads.js';
export { importsOf } from '../../src/edit/imports.js';
export { itemsOfList } from '../../src/edit/list-layout.js';
export { commentsAt } from '../../src/edit/render.js';
export { isIdentifier } from '../../src/edit/restyle.js';
export { lacks } from '../../src/edit/snippets.js';
export { parsePart } from '../../src/rules/query.js';
export { asTest, CERTAIN, type Condition, conditionAt } from './carried-condition.js';
export { literalTextOf } from './file-names.js';
export { isLiteral } from './forms.js';
export { elementAt, itemsIn, mayBeAbsent } from './list-items.js';
export { testsOf } from './placement.js';
export { assignInside, followReads, functionAt, indentOf, soleResult, syntax, takeMember } from './rewrite.js';

// The engine's own records
export { signatureOf } from '../../src/edit/operations.js';
export { ValueEditor } from '../../src/edit/value-editor.js';
export type { Lookup, Test } from '../../src/evaluate/evaluation.js';
export { memberAt } from '../../src/evaluate/packages/chain/layout.js';
export { foundBy, keyOfLookup } from '../../src/migrate/lookups.js';
export { giveOwnCopies } from '../../src/migrate/own-copy.js';
export { codeAround } from '../../src/migrate/shared-code.js';
export type { ChainCall, ChainPart } from '../../src/values/chain.js';
