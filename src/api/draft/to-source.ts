// From what a codemod put into a draft to what the editor writes.
import path from 'node:path';
import { types } from 'node:util';
import { ownDirname, pathResolve, resolved } from '../../edit/snippets.js';
import { chainNames } from '../../edit/chain/spell.js';
import { originalOf, expression, type NewValue, perFile } from '../../edit/code.js';
import type { Editor } from '../../edit/editor.js';
import { refuse } from '../../edit/targets.js';
import { nameOutOfScope } from '../../source/bindings.js';
import { isInside, relativePath } from '../../source/paths.js';
import type { Origin } from '../../source/source-file.js';
import { ENTRY_FILE } from '../../values/requests.js';
import { type Data, draftPartOf, givenNames, isList, isPlain } from '../data.js';
import { argumentsOf, packageRequestOf } from './classes.js';
import { UNSEEN_KEYS } from './container-view.js';
import { construct, expressions } from './expressions.js';
import { functionSource } from './function-source.js';
import { provenance, type Session } from './session.js';
import { Cell } from './shadow.js';
import { isSyntaxNode, printNode } from './syntax-nodes.js';

/** An ordinary object that the codemod made, as opposed to a part of the draft or a piece of code. */
export const isNewObject = (data: unknown): data is Data =>
  isPlain(data) && !draftPartOf(data) && !isSyntaxNode(data) && typeof data.__expression !== 'string';

export const isNewList = (data: unknown): data is unknown[] => isList(data) && !draftPartOf(data);

const MAX_DEPTH = 64;

export class SourceWriter {
  constructor(
    readonly session: Session,
    readonly editor: Editor,
    /** Where it will be written. */
    readonly at: Origin | undefined,
  ) {}

  write(data: unknown, key?: string, depth = 0): NewValue {
    const value = this.#value(data, key, depth);
    const name = givenNames.get(data as object);
    if (name !== undefined && typeof value === 'object' && value) chainNames.set(value, name);
    return value;
  }

  #value(data: unknown, key: string | undefined, depth: number): NewValue {
    if (depth > MAX_DEPTH) return this.#cannot('A value that contains itself');
    if (data instanceof Cell) return this.#copy(data);
    if (Object(data) !== data) return this.#primitive(data, key, depth > 0 && key === undefined);
    const made = expressions.get(data as object);
    if (made)
      return made.write(
        made.parts.map((part) => this.write(part, undefined, depth + 1)),
        this.editor,
      );
    const from = provenance.get(data as object);
    if (from) {
      if (from.cell && (from.cell.only || !from.place)) return this.#copy(from.cell);
      if (from.place?.value.origin && from.place.cell) return originalOf(from.place.value);
      return this.#cannot(
        `\`${from.place?.path ?? draftPartOf(data)?.text?.()}\`, which stands nowhere in the source as one value,`,
      );
    }
    if (types.isRegExp(data)) return new RegExp(data);
    if (isList(data)) return Array.from(data, (item) => this.write(item, undefined, depth + 1));
    if (typeof (data as Data).__expression === 'string') return expression((data as Data).__expression as string);
    if (typeof data === 'function') return expression(functionSource(data as () => unknown, this.at));
    if (isSyntaxNode(data)) return expression(printNode(data as Data, this.at));
    if (isPlain(data)) {
      if (UNSEEN_KEYS in data) return this.#cannot('A copy of an object whose keys cannot all be seen');
      return Object.fromEntries(
        Object.entries(data).map(([name, value]) => [name, this.write(value, name, depth + 1)]),
      );
    }
    const { constructor } = data as object;
    const args = argumentsOf(data as Data);
    if (args) return this.write(construct(this.session, constructor, args), key, depth + 1);
    const { name } = constructor;
    return refuse(
      this.at,
      `This ${name} cannot be written as source, since it does not keep the arguments that it was made with.`,
      `Write new (imports('its-package'))(…), or use chain(config).plugin(name).use(${name}, args).`,
    );
  }

  #primitive(data: unknown, key: string | undefined, inNewList: boolean): NewValue {
    if (typeof data === 'symbol' || typeof data === 'bigint') return this.#cannot(`A ${typeof data}`);
    // Text is recognised wherever it is put. A number or a flag could be equal by chance, so its key must agree too.
    const isSource = (cell: Cell): boolean =>
      (typeof data === 'string' && data !== '') || (key !== undefined && cell.key === key);
    const cells =
      this.session.reads.get(data)?.filter((each) => isSource(each) && (inNewList || !each.isConditional)) ?? [];
    const cell = cells.findLast((each) => each.key === key) ?? cells.at(-1);
    if (cell?.isConditional) return this.#copy(cell);
    const written = cell?.expression;
    const isLiteral = /^(String|Numeric|Boolean|Null)Literal$/.test(written?.node.type ?? '');
    if (written && !isLiteral && this.at && nameOutOfScope(written, this.at) === undefined) return originalOf(written);
    return typeof data === 'string' ? this.#text(data) : (data as NewValue);
  }

  /** A path on this machine becomes one that holds on any. */
  #text(text: string): NewValue {
    const { root } = this.session;
    if (text.endsWith(ENTRY_FILE) || (path.isAbsolute(text) && /node_modules[\\/].*\.[cm]?js$/.test(text))) {
      const request = packageRequestOf(text)?.replace(`/${ENTRY_FILE}`, '');
      if (request) return resolved(request);
    }
    if (text.includes(ENTRY_FILE)) return this.#cannot('Text made from the result of `require.resolve`');
    if (!isInside(root, text) || root === path.parse(root).root) return text;
    const { editor } = this;
    return perFile((file) => pathResolve(editor, ownDirname(editor), relativePath(path.dirname(file.path), text)));
  }

  #copy(cell: Cell): NewValue {
    const written = cell.expression;
    const holdsItsCondition = /^(Logical|Conditional)Expression$|^SpreadElement$/.test(written?.node.type ?? '');
    if (cell.isConditional && !holdsItsCondition) {
      return refuse(
        cell.origin,
        'This is there only under a condition, which a copy would lose.',
        'Change it where it stands.',
      );
    }
    if (written && cell.entries[0]) return originalOf(cell.entries[0]);
    if (cell.only?.origin) return originalOf(cell.only);
    return refuse(
      cell.origin,
      'This value is put together from several places, so it cannot be copied.',
      'Change it where it stands.',
    );
  }

  #cannot(what: string): never {
    return refuse(this.at, `${what} cannot be written as source.`, 'Give it as code`…`.');
  }
}
