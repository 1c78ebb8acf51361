// The operations of the `edit` command, each as a change to one match.
import { evaluateConfig } from '../../evaluate/evaluate-config.js';
import type { Plugin } from '../../rules/plugins.js';
import type { Rule } from '../../rules/rule-tree.js';
import { optionEntriesOf, originOfUse, type UseItem, writtenUseItems } from '../../rules/use-items.js';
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
import {
  type Definite,
  type Entry,
  isOpaque,
  type ObjectValue,
  reasonOf,
  UNDEFINED,
  type Value,
} from '../../values/value.js';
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
import { appendTo } from './append.js';
import { isBuilt } from './built.js';
import { type GivenImport, statementOfImport } from './given-imports.js';
import { isSamePlugin, optionsOfPlugin, removePlugin, replacePlugin, setPluginOption } from './plugin-edits.js';
import { fingerprint, shapeOf } from './shape.js';

export type OperationName =
  | `${'insert' | 'replace' | 'delete'}-${'rule' | 'use' | 'plugin'}`
  | 'split-rule'
  | 'set-option'
  | 'unset-option'
  | 'set'
  | 'unset'
  | 'append'
  | 'remove';

export interface EditRequest {
  operation: OperationName;
  /** What a selector picks. */
  selects: 'rules' | 'use items' | 'plugins';
  code?: GivenCode;
  imports: GivenImport[];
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

export function givenCode(text: string, imports: GivenImport[] = []): GivenCode {
  const { root } = parseCode(text);
  const file = new SourceFile(
    '/code.ts',
    `${imports.map(statementOfImport).join('')}export default { code: (${text}\n) };`,
  );
  const [config] = evaluateConfig(new Workspace([file]), file.path, { root: '/' }).configs;
  const value = config?.value.kind === 'object' ? read(config.value, 'code') : UNDEFINED;
  const data = /\b(require|__dirname|process)\b/.test(text) ? NOT_PLAIN : toPlain(value);
  return { text, shape: shapeOf(root), value, data: data === NOT_PLAIN ? undefined : data };
}

/** What an operation is applied to: a config, one of its rules or plugins, or one of a rule's use items. */
export interface Subject {
  config: ObjectValue;
  major: number;
  rule?: Rule;
  item?: UseItem;
  plugin?: Plugin;
}

function isGiven(entry: Entry, code: GivenCode): boolean {
  const isSame = (value: Definite): boolean =>
    (value.origin !== undefined && shapeOf(value.origin.node) === code.shape) ||
    (code.data !== undefined && fingerprint(value) === fingerprint(code.value));
  const written = findExpression(entry);
  const forms = formsOf(entry.value);
  return (
    isBuilt(entry.value, code.value) ||
    forms.some((form) => isSamePlugin(form, code.value)) ||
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

/** The objects that KEY.PATH starts from. */
function ownersOf({ config, rule, item, plugin }: Subject): Value[] {
  if (plugin) return [optionsOfPlugin(plugin) ?? UNDEFINED];
  return item ? optionEntriesOf(item).map(({ value }) => value) : [rule?.value ?? config];
}

const entriesOfSubject = (subject: Subject, keys: string[], find = entriesOf): Entry[] =>
  ownersOf(subject).flatMap((owner) => entriesAt(owner, keys, find));

const itemsIn = (entries: Entry[]): Entry[] =>
  entries.flatMap(({ value }) => arraysIn(value)).flatMap(({ items }) => items);

/** Whether the subject is already as the request would make it. */
export function isDone({ operation, code, keys }: EditRequest, subject: Subject): boolean {
  const { config, rule, item, plugin } = subject;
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
      return allGiven(item ? optionWrites(item, keys) : entriesOfSubject(subject, keys));
    case 'insert-plugin':
      return (plugin?.list.items ?? itemsIn(entriesOf(config, 'plugins'))).some((entry) => isGiven(entry, code));
    case 'replace-plugin':
      return plugin !== undefined && isGiven({ ...plugin.entry, site: undefined, value: plugin.value }, code);
    case 'append': {
      const entries = entriesOfSubject(subject, keys);
      const holdsIt = (entry: Entry): boolean => [entry, ...itemsIn([entry])].some((each) => isGiven(each, code));
      return entries.length > 0 && entries.every(holdsIt);
    }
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

function changeList(edit: Editor, { operation, code, keys }: EditRequest, subject: Subject, value: NewValue): void {
  const { major, rule, item, plugin } = subject;
  const present = entriesOfSubject(subject, keys);
  if (operation === 'remove') {
    const items = itemsIn(present);
    const given = items.filter((entry) => code && isGiven(entry, code));
    const hidden = [...present, ...items.filter(({ spread }) => spread)]
      .flatMap((entry) => formsOf(entry.value))
      .find(isOpaque);
    if (hidden && given.length === 0) refuse(hidden.origin, `This list cannot be seen in full: ${reasonOf(hidden)}.`);
    for (const entry of given)
      edit.remove(
        armOf(
          entry,
          formsOf(entry.value).find((form) => code && isGiven({ ...entry, site: undefined, value: form }, code)) ??
            (formsOf(entry.value)[0] as Definite),
        ),
      );
  } else if (present.length === 0 && plugin) {
    setPluginOption(edit, plugin, keys, [value]);
  } else if (present.length === 0 && item) {
    setOption(edit, item, keys, { value: [value], data: code?.data === undefined ? undefined : [code.data] }, major);
  } else {
    for (const owner of ownersOf(subject).flatMap(objectsIn))
      appendTo(edit, owner, keys, entriesAt(owner, keys), value, (rule ?? plugin) ? undefined : major);
  }
}

function changePlugins(edit: Editor, { operation, keys, side }: EditRequest, subject: Subject, value: NewValue): void {
  const { config, plugin } = subject;
  if (!plugin) return edit.append(config, ['plugins'], value);
  if (operation === 'insert-plugin') return edit.insert(plugin.list, value, { [side]: plugin.entry });
  if (operation === 'replace-plugin') return replacePlugin(edit, plugin, value);
  if (operation === 'delete-plugin') return removePlugin(edit, plugin);
  if (operation === 'set-option') {
    const argument = argumentGiving(entriesOfSubject(subject, keys));
    return argument ? edit.replace(argument, value) : setPluginOption(edit, plugin, keys, value);
  }
  const writes = entriesOfSubject(subject, keys, writesOf);
  const hidden = writes.length === 0 && ownersOf(subject).flatMap(formsOf).find(isOpaque);
  if (hidden) refuse(hidden.origin, `These options cannot be seen: ${reasonOf(hidden)}.`);
  for (const entry of writes) edit.remove(entry);
}

export function applyRequest(edit: Editor, request: EditRequest, subject: Subject): void {
  const { operation, code, keys, side } = request;
  const { config, major, rule, item } = subject;
  const value = expression(code?.text ?? 'undefined');
  if (operation === 'append' || operation === 'remove') return changeList(edit, request, subject, value);
  if (request.selects === 'plugins') return changePlugins(edit, request, subject, value);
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
