// A setting that holds on some branches only must not come to hold on all when a change moves it.
import type { Node } from '@babel/types';
import { copiesIn, signatureOf } from '../edit/operations.js';
import type { Origin } from '../source/source-file.js';
import { ancestorsOf, contains, textOf, unwrap, walk } from '../source/syntax.js';
import type { Change } from './change.js';
import type { Finding } from './result.js';

/** A test, and the code that it decides on. */
interface Branch {
  test: Origin;
  whole: Node;
}

function testOf(node: Node): Node | undefined {
  if (node.type === 'IfStatement' || node.type === 'ConditionalExpression') return node.test;
  return node.type === 'LogicalExpression' && node.operator === '&&' ? node.left : undefined;
}

function branchesAround({ file, node }: Origin): Branch[] {
  return ancestorsOf({ file, node }).flatMap((whole) => {
    const test = testOf(whole);
    return test && !contains(test, node) ? { test: { file, node: test }, whole } : [];
  });
}

/** Only `...(test ? { key } : {})` and its like: a value that is chosen by a test is copied, or does not matter. */
function branchesInside({ file, node }: Origin): Branch[] {
  const branches: Branch[] = [];
  walk(node, (inner) => {
    const whole = inner.type === 'SpreadElement' ? unwrap(inner.argument) : undefined;
    const test = whole && testOf(whole);
    if (whole && test) branches.push({ test: { file, node: test }, whole });
  });
  return branches;
}

const isInImport = (at: Origin): boolean =>
  ancestorsOf(at).some(
    (node) =>
      node.type === 'ImportDeclaration' ||
      (node.type === 'VariableDeclarator' &&
        /^require\([^()]*\)[\w.]*$/.test(node.init ? at.file.slice(node.init) : '')),
  );

/** The first test that decided on code which a change takes away, and has no say in what it writes. */
function lostTest({ operations, transform }: Change): Origin | undefined {
  const branches = operations.flatMap((operation) => [
    ...(operation.kind === 'remove' && transform.conditions !== 'kept' ? branchesAround(operation) : []),
    ...(operation.kind === 'remove' || operation.kind === 'replace' ? branchesInside(operation) : []),
    ...(transform.conditions === 'kept' ? [] : copiesIn(operation).flatMap(branchesAround)),
  ]);
  if (branches.length === 0) return undefined;
  const written = operations.filter((operation) => 'value' in operation).filter((operation) => !isInImport(operation));
  if (written.length === 0) return undefined;
  const isKept = ({ test, whole }: Branch): boolean => {
    const text = textOf(test).replace(/^!/, '');
    return written.some(
      (operation) =>
        (operation.file === test.file && contains(whole, operation.node) && operation.node !== whole) ||
        copiesIn(operation).some((copy) => textOf(copy).includes(text)) ||
        signatureOf(operation.value).includes(text),
    );
  };
  return branches.find((branch) => !isKept(branch))?.test;
}

export function lostCondition(change: Change): Finding | undefined {
  const test = lostTest(change);
  if (!test) return undefined;
  const { finding, transform } = change;
  const condition = textOf(test).replace(/\s+/g, ' ');
  const message = `${finding.message} The old setting depended on \`${condition}\`, and the new one does not.`;
  return transform.conditions === 'minor'
    ? { ...finding, kind: 'note', message }
    : { ...finding, kind: 'manual', message, next: 'Put it under the same condition, unless it suits every build.' };
}
