// The operations of the `edit` command, each as a change to one match.
import { evaluateConfig } from '../../evaluate/evaluate-config.js';
import type { Rule } from '../../rules/rule-tree.js';
import { originOfUse, type UseItem, writtenUseItems } from '../../rules/use-items.js';
import { type Origin, SourceFile } from '../../source/source-file.js';
import { styleOf } from '../../source/style.js';
import { unwrap } from '../../source/syntax.js';
import { Workspace } from '../../source/workspace.js';
import {
  arraysIn,
  entriesOf,
  formsAt,
  formsOf,
  has,
  itemAtKey,
  objectsIn,
  read,
  writesOf,
} from '../../values/entries.js';
import { NOT_PLAIN, toPlain } from '../../values/plain.js';
import { type Definite, type Entry, type ObjectValue, UNDEFINED, type Value } from '../../values/value.js';
import { type Code, copyOf, expression, type NewValue } from '../code.js';
import type { Editor } from '../editor.js';
import { parseCode } from '../restyle.js';
import { template } from '../structure.js';
import { armOf, findExpression, refuse, throughParameter } from '../targets.js';
import {
  insertUse,
  insertUseInWebpack1,
  optionWrites,
  removeUse,
  replaceUse,
  setOption,
  unsetOption,
} from '../use-edits.js';
import { isBuilt } from './built.js';
import { fingerprint, shapeOf } from './shape.js';

export type OperationName =
  | `${'insert' | 'replace' | 'delete'}-${'rule' | 'use'}`
  | 'split-rule'
  | 'set-option'
  | 'unset-option'
  | 'set'
  | 'unset';

export interface EditRequest {
  operation: OperationName;
  code?: GivenCode;
  keys: string[];
  side: 'before' | 'after';
}

/** CODE from the command line. */
export interface GivenCode {
  text: string;
  shape: string;
  /** What it is on its own, away from the config's variables. */
  value: Value;
  /** Undefined unless it is plain data. */
  data: unknown;
}

export function givenCode(text: string): GivenCode {
  const { root } = parseCode(text);
  const file = new SourceFile('/code.ts', `export default { code: (${text}\n) };`);
  const [config] = evaluateConfig(new Workspace([file]), file.path, { root: '/' }).configs;
  const value = config?.value.kind === 'object' ? read(config.value, 'code') : UNDEFINED;
  const data = /\b(require|__dirname|process)\b/.test(text) ? NOT_PLAIN : toPlain(value);
  return { text, shape: shapeOf(root), value, data: data === NOT_PLAIN ? undefined : data };
}

/** What an operation is applied to: a config, one of its rules, or one of that rule's use items. */
export interface Subject {
  config: ObjectValue;
  major: number;
  rule?: Rule;
  item?: UseItem;
}

export const actsOnUseItems = (operation: OperationName): boolean => /-(use|option)$/.test(operation);

function isGiven(entry: Entry, code: GivenCode): boolean {
  const isSame = (value: Definite): boolean =>
    (value.origin !== undefined && shapeOf(value.origin.node) === code.shape) ||
    (code.data !== undefined && fingerprint(value) === fingerprint(code.value));
  const written = findExpression(entry);
  const forms = formsOf(entry.value);
  return (
    isBuilt(entry.value, code.value) ||
    (written !== undefined && shapeOf(written.node) === code.shape) ||
    (entry.key ? forms.length > 0 && forms.every(isSame) : forms.some(isSame))
  );
}

const listKeyOf = ({ config, major }: Subject): string =>
  formsAt(config, 'module.rules').length === 0 && (major === 1 || formsAt(config, 'module.loaders').length > 0)
    ? 'loaders'
    : 'rules';

function entriesAt(owner: Value, [key = '', ...rest]: string[], find = entriesOf): Entry[] {
  const entries = formsOf(owner).flatMap((form) =>
    form.kind === 'object' ? find(form, key) : (form.kind === 'array' && itemAtKey(form, key)) || [],
  );
  return rest.length === 0 ? entries : entries.flatMap(({ value }) => entriesAt(value, rest, find));
}

/** Whether the subject is already as the request would make it. */
export function isDone({ operation, code, keys }: EditRequest, subject: Subject): boolean {
  const { config, rule, item } = subject;
  if (!code) return false;
  const allGiven = (entries: Entry[]): boolean => entries.length > 0 && entries.every((entry) => isGiven(entry, code));
  switch (operation) {
    case 'insert-rule':
    case 'split-rule': {
      const lists = rule ? [rule.list] : formsAt(config, `module.${listKeyOf(subject)}`).flatMap(arraysIn);
      const isThere = lists.some(({ items }) => items.some((entry) => isGiven(entry, code)));
      return isThere && (operation === 'insert-rule' || rule?.listKey === 'oneOf');
    }
    case 'insert-use':
      return writtenUseItems(item?.rule as Rule).some(
        (other) => isGiven(other.entry, code) || (other.query === undefined && other.name?.request === code.data),
      );
    case 'set':
      return allGiven(entriesAt(rule?.value ?? config, keys));
    case 'set-option':
      return allGiven(optionWrites(item as UseItem, keys));
    default:
      return false;
  }
}

/** Where the one write of a key takes its value from a helper's parameter: the argument. */
function argumentGiving([entry, ...others]: Entry[]): Origin | undefined {
  const written = entry?.site?.kind === 'property' && others.length === 0 ? findExpression(entry) : undefined;
  const argument = entry && written && throughParameter(written, entry.value);
  return argument === written ? undefined : argument;
}

/** A rule on one line stays on one. */
function oneOf(added: Code, rule: Origin, isOneLine: boolean): NewValue {
  if (!isOneLine || rule.file.slice(rule.node).includes('\n')) return { oneOf: [added, copyOf(rule)] };
  const { braceSpace, bracketSpace } = styleOf(rule.file);
  return template(
    [`{${braceSpace}oneOf: [${bracketSpace}`, ', ', `${bracketSpace}]${braceSpace}}`],
    [added, copyOf(rule)],
  );
}

export function applyRequest(edit: Editor, { operation, code, keys, side }: EditRequest, subject: Subject): void {
  const { config, major, rule, item } = subject;
  const value = expression(code?.text ?? 'undefined');
  const given = code?.value ?? UNDEFINED;
  const isName = given.kind === 'primitive' || /\.loader$/.test(code?.text ?? '');
  const use = { value, text: typeof code?.data === 'string' ? code.data : undefined, isName };
  if (item && major === 1 && operation.endsWith('-use') && given.kind === 'object')
    refuse(originOfUse(item), 'webpack 1 takes loaders only as strings.', `Write it as "'name?option=value'".`);
  if (item) {
    const argument = operation === 'set-option' ? argumentGiving(optionWrites(item, keys)) : undefined;
    if (argument) edit.replace(argument, value);
    else if (operation === 'insert-use') (major === 1 ? insertUseInWebpack1 : insertUse)(edit, item, side, use);
    else if (operation === 'replace-use') replaceUse(edit, item, use);
    else if (operation === 'delete-use') removeUse(edit, item);
    else if (operation === 'set-option') setOption(edit, item, keys, { value, data: code?.data }, major);
    else unsetOption(edit, item, keys);
  } else if (operation === 'set') {
    const argument = argumentGiving(entriesAt(rule?.value ?? config, keys));
    if (argument) edit.replace(argument, value);
    else edit.set(rule?.value ?? config, keys, value);
  } else if (operation === 'unset') {
    for (const entry of entriesAt(rule?.value ?? config, keys, writesOf)) edit.remove(entry);
  } else if (!rule) {
    const key = listKeyOf(subject);
    const lists = objectsIn(read(config, 'module')).flatMap((module) => (has(module, key) ? formsAt(module, key) : []));
    if (lists.length === 0 || lists.some(({ kind }) => kind !== 'array')) edit.append(config, ['module', key], value);
    else for (const list of lists.flatMap(arraysIn)) edit.insert(list, value);
  } else if (operation === 'insert-rule') {
    edit.insert(rule.list, value, { [side]: rule.entry });
  } else {
    const inList = armOf(rule.entry, rule.value);
    if (operation === 'delete-rule') return edit.remove(inList);
    if (operation === 'split-rule')
      return edit.replace(
        inList,
        major === 1 ? [value, copyOf(inList)] : oneOf(value, inList, !rule.value.chain && !code?.text.includes('\n')),
      );
    // A rule that has a name of its own is replaced under that name.
    const isNamed = /^(Identifier|MemberExpression)$/.test(unwrap(inList.node).type) && !rule.value.parts;
    edit.replace(isNamed && rule.value.origin ? rule.value.origin : inList, value);
  }
}
