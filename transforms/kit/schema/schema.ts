// Holds evaluated values against a JSON schema, on every branch. What cannot be known passes.
import type { Place } from '../../../src/migrate/transform.js';
import { entriesOf, presentOptions, read } from '../../../src/values/entries.js';
import { all, ALWAYS, and, any, asWritten, type Guard, NEVER, unless } from '../../../src/values/guard.js';
import {
  type ArrayValue,
  type Definite,
  isOpaque,
  type ObjectValue,
  type Primitive,
  type Value,
} from '../../../src/values/value.js';
import { isLiteral } from '../forms.js';

/** The keywords that webpack's schemas use. `$ref` is the bare name of a definition. */
export interface Schema {
  $ref?: string;
  definitions?: Record<string, Schema>;
  anyOf?: Schema[];
  not?: Schema;
  type?: string | string[];
  enum?: unknown[];
  undefinedAsNull?: boolean;
  instanceof?: string;
  properties?: Partial<Record<string, Schema>>;
  additionalProperties?: boolean | Schema;
  required?: string[];
  minProperties?: number;
  items?: Schema;
  minItems?: number;
  uniqueItems?: boolean;
  minLength?: number;
  pattern?: string;
  absolutePath?: boolean;
  minimum?: number;
  maximum?: number;
}

interface Spot {
  /** Such as `module.rules[2].use`. */
  path: string;
  /** The nearest thing that is written in a file. */
  at: Place;
  when: Guard;
}

export type Problem = Spot &
  (
    | { kind: 'key'; key: string; known: string[] }
    | { kind: 'type'; value: Definite; expected: string[] }
    | { kind: 'value'; /** Completes "it must …". */ must: string }
  );

const ABSOLUTE = /^(file:(?=\/))?([A-Z]:[\\/]|\\|\/)/i;
const TYPE_NAMES: Record<string, string> = {
  object: 'an object',
  array: 'an array',
  integer: 'an integer',
  null: '`null`',
};

export const shown = (data: unknown): string => `\`${typeof data === 'string' ? `'${data}'` : String(data)}\``;

/** The problems that the schema's own validator would find, each with the branch on which it would. */
export function problemsOf(value: Value, root: Schema, path = '', when = ALWAYS): Problem[] {
  return new Checker(root).check(value, root, { path, at: value, when: asWritten(when) });
}

class Checker {
  readonly #open = new Set<Definite>();

  constructor(readonly root: Schema) {}

  check(value: Value, schema: Schema, spot: Spot, isProperty = false): Problem[] {
    return presentOptions(value, spot.when).flatMap(({ value: form, when }) => {
      if (isOpaque(form) || this.#open.has(form) || (form.kind === 'object' && form.model)) return [];
      if (isProperty && form.kind === 'primitive' && form.value === undefined) return [];
      // In `prod ? a : dev && b`, the `false` belongs to a case that the config is never run in.
      const isLeftOver = value.kind === 'choice' && form.kind === 'primitive' && form.value === false;
      if (isLeftOver && isProperty && !isLiteral(form.origin?.node) && value.options.some(isNoFlag)) return [];
      this.#open.add(form);
      const problems = this.#form(form, schema, { ...spot, when });
      this.#open.delete(form);
      return problems;
    });
  }

  #form(form: Definite, schema: Schema, spot: Spot): Problem[] {
    if (schema.$ref) return this.#form(form, this.root.definitions?.[schema.$ref] ?? {}, spot);
    if (!fitsType(form, schema)) return [{ ...spot, kind: 'type', value: form, expected: expectedBy(schema) }];
    return [
      ...(schema.anyOf ? this.#anyOf(form, schema.anyOf, spot) : []),
      ...(schema.not && form.kind === 'object' ? this.#not(form, schema.not, spot) : []),
      ...(form.kind === 'object' ? this.#object(form, schema, spot) : []),
      ...(form.kind === 'array' ? this.#array(form, schema, spot) : []),
      ...(form.kind === 'primitive' ? mustsOf(form, schema) : form.kind === 'regexp' ? missingIn(schema) : []).map(
        (must): Problem => ({ ...spot, kind: 'value', must }),
      ),
    ];
  }

  #anyOf(form: Definite, alternatives: Schema[], spot: Spot): Problem[] {
    const results: Problem[][] = [];
    for (const alternative of alternatives) {
      const problems = this.#form(form, alternative, spot);
      if (problems.length === 0) return [];
      results.push(problems);
    }
    const failing = all(results.map((problems) => any(problems.map(({ when }) => when))));
    if (failing === NEVER) return [];
    const isMismatch = (problem: Problem): boolean => problem.kind === 'type' && problem.path === spot.path;
    const [closest] = results.filter((problems) => !problems.some(isMismatch)).sort((a, b) => a.length - b.length);
    if (closest)
      return closest.map((each) => ({ ...each, when: and(each.when, failing) })).filter(({ when }) => when !== NEVER);
    const expected = results.flat().flatMap((problem) => (problem.kind === 'type' ? problem.expected : []));
    return [{ ...spot, kind: 'type', value: form, expected: [...new Set(expected)] }];
  }

  #not(form: ObjectValue, schema: Schema, spot: Spot): Problem[] {
    const entries = (schema.required ?? []).flatMap((key) => entriesOf(form, key));
    if (entries.length === 0 || entries.some(({ value }) => isOpaque(value))) return [];
    const when = unless(spot.when, any(this.#form(form, schema, spot).map((problem) => problem.when)));
    return when === NEVER
      ? []
      : [{ ...spot, when, kind: 'value', must: `not have ${shown(entries[0]?.key)} in that form` }];
  }

  #object(
    object: ObjectValue,
    { properties = {}, additionalProperties, required = [], minProperties = 0 }: Schema,
    spot: Spot,
  ): Problem[] {
    const problems = entriesOf(object).flatMap((entry): Problem[] => {
      const { key, site, value } = entry;
      const step = /^[\w$]+$/.test(key) ? `${spot.path && '.'}${key}` : `['${key}']`;
      const here = { path: spot.path + step, at: site ?? spot.at, when: and(spot.when, asWritten(entry.when)) };
      if (here.when === NEVER) return [];
      if (Object.hasOwn(properties, key)) return this.check(value, properties[key] as Schema, here, true);
      if (additionalProperties === false) return [{ ...here, kind: 'key', key, known: Object.keys(properties) }];
      return typeof additionalProperties === 'object' ? this.check(value, additionalProperties, here) : [];
    });
    if (minProperties > 0 && !object.rest && entriesOf(object).length === 0)
      problems.push({ ...spot, kind: 'value', must: 'not be empty' });
    for (const key of object.rest ? [] : required) {
      const options = presentOptions(read(object, key), spot.when);
      const when = any(
        options.filter(({ value }) => value.kind === 'primitive' && value.value === undefined).map((each) => each.when),
      );
      if (when !== NEVER) problems.push({ ...spot, when, kind: 'value', must: `have \`${key}\`` });
    }
    return problems;
  }

  #array(array: ArrayValue, { items: schema, minItems = 0, uniqueItems }: Schema, spot: Spot): Problem[] {
    const items = array.items
      .map((item) => ({ ...item, when: and(spot.when, asWritten(item.when)) }))
      .filter(({ when }) => when !== NEVER);
    const problems = items.flatMap(({ value, site, when }, index): Problem[] => {
      const here = { path: `${spot.path}[${index}]`, at: site ?? spot.at, when };
      const twin =
        uniqueItems &&
        items.slice(0, index).find((other) => areEqual(other.value, value) && and(other.when, when) !== NEVER);
      if (twin) return [{ ...here, kind: 'value', must: 'not repeat an earlier item' }];
      return schema ? this.check(value, schema, here) : [];
    });
    // A list that is empty on some branches only is usually filled on all that are used.
    return minItems > 0 && items.length === 0 ? [{ ...spot, kind: 'value', must: 'not be empty' }] : problems;
  }
}

const isNoFlag = ({ value }: { value: Definite }): boolean =>
  value.kind !== 'primitive' || typeof value.value !== 'boolean';
const areEqual = (a: Value, b: Value): boolean =>
  a.kind === 'primitive' && b.kind === 'primitive' && a.value === b.value;
const missingIn = ({ required = [] }: Schema): string[] => required.map((key) => `have \`${key}\``);

function fitsType(form: Definite, schema: Schema): boolean {
  if (schema.instanceof && form.kind !== schema.instanceof.toLowerCase()) return false;
  if (schema.enum) {
    const data = form.kind === 'primitive' ? form.value : form;
    if (!schema.enum.includes(data === undefined && schema.undefinedAsNull ? null : data)) return false;
  }
  if (!schema.type) return true;
  const data = form.kind === 'primitive' ? form.value : undefined;
  const own =
    form.kind === 'regexp' ? 'object' : form.kind !== 'primitive' ? form.kind : data === null ? 'null' : typeof data;
  return [schema.type].flat().some((type) => type === own || (type === 'integer' && Number.isInteger(data)));
}

function expectedBy(schema: Schema): string[] {
  if (schema.enum) return schema.enum.map(shown);
  if (schema.instanceof) return [`a ${schema.instanceof.replace('Function', 'function')}`];
  return [schema.type ?? []].flat().map((type) => TYPE_NAMES[type] ?? `a ${type}`);
}

function mustsOf({ value }: Primitive, { minLength = 0, pattern, absolutePath, minimum, maximum }: Schema): string[] {
  if (typeof value === 'number') {
    if (minimum !== undefined && value < minimum) return [`be at least ${minimum}`];
    return maximum !== undefined && value > maximum ? [`be at most ${maximum}`] : [];
  }
  if (typeof value !== 'string') return [];
  if (value.length < minLength) return ['not be empty'];
  if (pattern !== undefined && !new RegExp(pattern, 'u').test(value)) return [`match \`${pattern}\``];
  if (absolutePath === undefined) return [];
  if (ABSOLUTE.test(value) !== absolutePath) return [`be ${absolutePath ? 'an absolute' : 'a relative'} path`];
  return value.includes('!') ? ['not contain `!`'] : [];
}

/** The keys that an object may have under this schema. `root` holds the definitions. */
export function keysIn(schema: Schema | undefined, root = schema): string[] {
  if (schema?.$ref) return keysIn(root?.definitions?.[schema.$ref], root);
  return [...Object.keys(schema?.properties ?? {}), ...(schema?.anyOf ?? []).flatMap((each) => keysIn(each, root))];
}
