import type { Origin, SourceFile } from '../source/source-file.js';
import type { Entry, PrimitiveData, Value } from '../values/value.js';

/** What can be written into a file: data, printed in the file's style, and `Code`. */
export type NewValue = PrimitiveData | RegExp | Code | NewValue[] | Fields;

/** Fields that are undefined are left out. */
export interface Fields {
  [key: string]: NewValue;
}

export type CodeForm =
  | { kind: 'template'; strings: readonly string[]; values: NewValue[]; verbatim?: boolean }
  | { kind: 'text'; text: string; verbatim?: boolean }
  | { kind: 'copy'; of: Entry | Value | Origin; original?: boolean }
  | { kind: 'import'; request: string; name: string; export?: string }
  | { kind: 'commented'; value: NewValue; from: Entry[]; ifGone?: boolean }
  | { kind: 'per-file'; make: (file: SourceFile) => NewValue };

/** New code that is more than plain data. Write it with the tag `code`. */
export class Code {
  constructor(readonly form: CodeForm) {}
}

/** Code with values in it: code`path.resolve(${'dist'})`. The values are printed, so a string stays a string. */
export function code(strings: TemplateStringsArray, ...values: NewValue[]): Code {
  return new Code({ kind: 'template', strings: strings.raw, values });
}

/** One expression given as text. It takes the file's quotes and indentation. */
export const expression = (text: string): Code => new Code({ kind: 'text', text });

/** Text that is no expression, such as a parameter list or a key, which may be a reserved word. It is written as it is. */
export const verbatim = (text: string): Code => new Code({ kind: 'text', text, verbatim: true });

/** The source of something that is already written, with the edits made inside it. Refused where its variables are out of scope. */
export const copyOf = (of: Entry | Value | Origin): Code => new Code({ kind: 'copy', of });

/** Like `copyOf`, where something else may take the place of what is copied, as in a swap. */
export const originalOf = (of: Entry | Value | Origin): Code => new Code({ kind: 'copy', of, original: true });

/** As a field or an array item, takes along the comments of entries that the same change removes. */
export const withComments = (value: NewValue, ...from: Entry[]): Code => new Code({ kind: 'commented', value, from });

/** For code that depends on the file it lands in, such as `__dirname` in an ES module. */
export const perFile = (make: (file: SourceFile) => NewValue): Code => new Code({ kind: 'per-file', make });

/** The value inside objects, one for each key. */
export const nest = (keys: string[], value: NewValue): NewValue =>
  keys.reduceRight((inner, key) => ({ [key]: inner }), value);

/** Whether it is a plain object of new values. */
export function isFields(value: NewValue): value is Fields {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !(value instanceof RegExp) &&
    !(value instanceof Code)
  );
}
