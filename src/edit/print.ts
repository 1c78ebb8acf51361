// Printing new values in a file's style.
import type { Node } from '@babel/types';
import { parseOneExpression } from '../source/parse.js';
import type { Origin } from '../source/source-file.js';
import type { Style } from '../source/style.js';
import { Code, type CodeForm, isFields, type NewValue } from './code.js';
import { indented, type ItemComments } from './list-layout.js';
import { printKey, quote, restyleExpression, restyleTemplate } from './restyle.js';

export interface Printer {
  style: Style;
  eol: string;
  /** Existing code with its edits, moved to `indent`. */
  copy(origin: Origin, indent: string, original?: boolean): string;
  commentsAt(origin: Origin): ItemComments;
}

export interface Spot {
  indent: string;
  /** Characters before it on its line. */
  column: number;
  /** Inside something that is written on one line, where width does not count. */
  inline: boolean;
}

export interface Printed {
  text: string;
  /** Comments that belong on the line of the item that holds it. */
  comments: ItemComments;
}

const NONE: ItemComments = { above: [], beside: [] };
const hasAny = ({ above, beside }: ItemComments): boolean => above.length + beside.length > 0;

/** A field such as code`...(${test} && ${fields})` stands in an object without its key. */
function isSpread(value: NewValue): boolean {
  const form = value instanceof Code ? value.form : undefined;
  if (form?.kind === 'commented') return isSpread(form.value);
  return form?.kind === 'template' && form.strings[0]?.startsWith('...') === true;
}

export function print(value: NewValue, spot: Spot, printer: Printer): Printed {
  const { style } = printer;
  if (Array.isArray(value))
    return printList(
      value.map((item) => ['', item]),
      '[]',
      spot,
      printer,
    );
  if (isFields(value)) {
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    return printList(
      fields.map(([key, field]) => [isSpread(field) ? '' : `${printKey(key, style)}: `, field]),
      '{}',
      spot,
      printer,
    );
  }
  if (value instanceof Code) return printCode(value.form, spot, printer);
  return { text: typeof value === 'string' ? quote(value, style) : String(value), comments: NONE };
}

export function printItem(prefix: string, value: NewValue, spot: Spot, printer: Printer): Printed {
  const printed = print(value, { ...spot, column: spot.column + prefix.length }, printer);
  const isShorthand =
    prefix === `${printed.text}: ` && printer.style.keyword === 'const' && /^[A-Za-z_$][\w$]*$/.test(printed.text);
  return { ...printed, text: isShorthand ? printed.text : prefix + printed.text };
}

function printList(items: [string, NewValue][], [open, close]: string, spot: Spot, printer: Printer): Printed {
  const { style, eol } = printer;
  if (items.length === 0) return { text: `${open}${close}`, comments: NONE };
  const flat = items.map(([prefix, value]) => printItem(prefix, value, { ...spot, inline: true }, printer));
  const space = open === '{' ? style.braceSpace : style.bracketSpace;
  const line = `${open}${space}${flat.map(({ text }) => text).join(', ')}${space}${close}`;
  const commented = flat.filter(({ comments }) => hasAny(comments));
  const fits = (spot.inline || spot.column + line.length < style.width) && !line.includes('\n');
  // A lone item's comments can stand on the line of the whole.
  if (fits && (commented.length === 0 || items.length === 1))
    return { text: line, comments: commented[0]?.comments ?? NONE };
  const indent = spot.indent + style.indent;
  const lines = items.map(([prefix, value], at) => {
    const { text, comments } = printItem(prefix, value, { indent, column: indent.length, inline: false }, printer);
    const start = style.commaFirst && at > 0 ? `${indent.replace(/ {1,2}$/, '')}, ` : indent;
    const comma = !style.commaFirst && (at < items.length - 1 || style.trailingComma) ? ',' : '';
    return [
      ...comments.above.map((comment) => indented(comment, indent)),
      [start + text + comma, ...comments.beside].join(' '),
    ].join(eol);
  });
  return { text: [open, ...lines, spot.indent + close].join(eol), comments: NONE };
}

function printCode(form: CodeForm, spot: Spot, printer: Printer): Printed {
  switch (form.kind) {
    case 'text':
      if (form.verbatim) return { text: form.text, comments: NONE };
      return { text: restyleExpression(form.text, printer.style, printer.eol, spot.indent), comments: NONE };
    case 'copy':
      return { text: printer.copy(form.of as Origin, spot.indent, form.original), comments: NONE };
    case 'commented': {
      const { text, comments } = print(form.value, spot, printer);
      const all = [...form.from.flatMap(({ site }) => (site ? [printer.commentsAt(site)] : [])), comments];
      const beside = [...new Set(all.flatMap((each) => each.beside))];
      // Only one line comment fits at the end of a line.
      return {
        text,
        comments: {
          above: [...new Set(all.flatMap((each) => each.above)), ...beside.slice(0, -1)],
          beside: beside.slice(-1),
        },
      };
    }
    case 'template':
      return printTemplate(form, spot, printer);
    default:
      throw new Error(`Code of kind ${form.kind} was not resolved before printing.`);
  }
}

function printTemplate(
  { strings, values, verbatim }: Extract<CodeForm, { kind: 'template' }>,
  spot: Spot,
  printer: Printer,
): Printed {
  let text = '';
  const comments: ItemComments = { above: [], beside: [] };
  strings.forEach((fixed, at) => {
    // A user's text may hold strings and patterns that only look like punctuation.
    text += verbatim
      ? fixed.replace(/\r?\n/g, printer.eol + spot.indent)
      : restyleTemplate(fixed, printer.style, printer.eol, spot.indent);
    if (at >= values.length) return;
    const line = /\n([ \t]*)([^\n]*)$/.exec(text);
    const here = line
      ? { indent: line[1] ?? '', column: line[0].length, inline: false }
      : { ...spot, column: spot.column + text.length };
    const printed = print(values[at], here, printer);
    const next = strings[at + 1] ?? '';
    const standsAlone = /(^|[([,:?{=]|=>|return|\.\.\.|\$\{)\s*$/.test(fixed) && /^\s*($|[)\],:;}])/.test(next);
    const isTest = /^ \? /.test(next) && /(^|[([,=])\s*$/.test(fixed);
    const loose =
      values[at] instanceof Code && (!standsAlone || fixed.endsWith('...')) && bindsLoosely(printed.text, isTest);
    text += loose ? `(${printed.text})` : printed.text;
    comments.above.push(...printed.comments.above, ...printed.comments.beside);
  });
  return { text, comments };
}

/** Whether an expression needs parentheses as an operand, or only as the test of `? :`. */
export function bindsLoosely(text: string, asTest: boolean): boolean {
  if (!/[?&|=+*/%<>-]| (as|in|instanceof|satisfies) /.test(text)) return false;
  let type: Node['type'];
  try {
    type = parseOneExpression(text).root.type;
  } catch {
    // A piece of a statement, such as a parameter list.
    return false;
  }
  return (
    /^(Conditional|Assignment|ArrowFunction|Sequence)/.test(type) ||
    (!asTest && /^(Binary|Logical|TSAs|TSSatisfies)/.test(type))
  );
}
