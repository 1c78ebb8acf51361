import { createRequire } from 'node:module';
import { types } from 'node:util';
import type * as Printer from 'javascript-stringify';
import { type Data, draftPartOf, isObject, isPlain } from '../data.js';
import { labels } from './module.js';
import { type Recipe, recipes } from './plugin.js';

export interface PrintOptions {
  /** Prints long functions in full. */
  verbose?: boolean;
  /** What the comments call the config. */
  configPrefix?: string;
}

const MAX_FUNCTION_LENGTH = 100;

/** A config as code for people to read. Named parts get a comment, and `__expression` stands in for its owner. */
export function printConfig(config: unknown, { verbose, configPrefix = 'config' }: PrintOptions = {}): string {
  const { stringify } = createRequire(import.meta.url)('javascript-stringify') as typeof Printer;
  let insideInstance = false;
  const printInstance = (instance: Data, print: (value: unknown) => string | undefined): string => {
    // A plugin can hold on to a whole compiler.
    if (insideInstance) return `new ${instance.constructor.name}(/* … */)`;
    insideInstance = true;
    const fields = Object.keys(instance).length > 0 ? print({ ...instance }) : '';
    insideInstance = false;
    return `new ${instance.constructor.name}(${fields})`;
  };
  const printed = stringify(
    config,
    (value: unknown, _indent, print) => {
      const source = draftPartOf(value)?.text?.();
      if (source !== undefined) return source;
      const recipe = recipes.get(value as object);
      const label = recipe?.label ?? labels.get(value as object);
      const comment = label ? `/* ${configPrefix}.${label.replaceAll('*/', '*\\/')} */\n` : '';
      const made = recipe && constructorOf(recipe);
      if (made) return `${comment}new ${made}(${print(recipe.args)?.slice(1, -1)})`;
      const expression = expressionOf(value);
      if (expression) return comment + expression;
      if (typeof value === 'function' && !verbose && String(value).length > MAX_FUNCTION_LENGTH) {
        return 'function () { /* omitted long function */ }';
      }
      const isInstance = isObject(value) && !isPlain(value) && !types.isMap(value) && !types.isSet(value);
      const text = isInstance ? printInstance(value, print) : print(value);
      return text === undefined ? undefined : comment + text;
    },
    2,
  );
  return printed ?? '';
}

function expressionOf(value: unknown): string | undefined {
  const expression =
    Object(value) === value ? Object.getOwnPropertyDescriptor(value, '__expression')?.value : undefined;
  return typeof expression === 'string' ? expression : undefined;
}

function constructorOf({ plugin }: Recipe): string | undefined {
  if (typeof plugin === 'string') return `(require(${JSON.stringify(plugin)}))`;
  const expression = expressionOf(plugin);
  return expression ? `(${expression})` : typeof plugin === 'function' ? plugin.name : undefined;
}
