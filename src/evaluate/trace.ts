// What the unknown parts of an evaluation were worked out from, so that those of two evaluations can be compared.
import type { Node } from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { contains, textOf } from '../source/syntax.js';
import { optionsOf } from '../values/choice.js';
import { read } from '../values/entries.js';
import { type Fact, type Guard, newestOrder } from '../values/guard.js';
import { type FunctionValue, type Identity, isOpaque, type Value } from '../values/value.js';
import { mentionsIn } from './free-names.js';
import type { Scope } from './scope.js';

/** Code, and the values of some of its parts. Together they settle what it gives. */
export interface Recipe extends Origin {
  /** A part has several values if it ran on several branches. */
  parts: Map<Node, Value[]>;
  result?: Value;
}

/** An occasion on which the config reached code, or a value, that cannot be read. */
export interface LostSight {
  reason: string;
  when: Guard;
  at?: Origin;
  /** The innermost operation that was running, else the one at `at`. */
  recipe?: Recipe;
}

interface Traced {
  closures: Map<FunctionValue, { node: Node; scope: Scope }>;
  shared: Map<string, Value>;
  files: ReadonlySet<unknown>;
}

const OPERATION = /^((Optional)?(Call|Member)|New|Binary|Unary|Assignment|TaggedTemplate)Expression$/;

export class Trace {
  readonly losses: LostSight[] = [];
  readonly #byResult = new Map<Identity | FunctionValue, Recipe>();
  readonly #byNode = new Map<Node, Recipe>();
  /** Inner ones first, each with the orders of the facts that were made while it ran. */
  readonly #spans: { from: number; to: number; recipe: Recipe }[] = [];
  #running?: Recipe;

  constructor(private readonly machine: Traced) {}

  during(node: Node, scope: Scope, evaluate: () => Value): Value {
    const outer = this.#running;
    const { file } = scope;
    const result = OPERATION.test(node.type) ? this.#operate({ file, node, parts: new Map() }, evaluate) : evaluate();
    if (outer?.file === file && contains(outer.node, node) && !outer.parts.get(node)?.push(result))
      outer.parts.set(node, [result]);
    if (isBuiltIn(result) && !this.#byResult.has(result)) this.#byResult.set(result, { file, node, parts: new Map() });
    return result;
  }

  #operate(recipe: Recipe, evaluate: () => Value): Value {
    const { node } = recipe;
    const [outer, from, losses, files] = [this.#running, newestOrder(), this.losses.length, this.machine.files.size];
    this.#running = recipe;
    try {
      recipe.result = evaluate();
    } finally {
      this.#running = outer;
    }
    // The parts of a `require` do not say what the file does.
    if (this.machine.files.size > files) return recipe.result;
    // A read or an assignment hands on an unknown that something else has made.
    const handsOn = node.type.endsWith('MemberExpression') || node.type === 'AssignmentExpression';
    for (const { value } of optionsOf(recipe.result)) {
      const isOwn = !handsOn || (value.origin?.node ?? node) === node;
      const made = isOpaque(value) ? isOwn && value.identity : isBuiltIn(value) && value;
      if (made && !this.#byResult.has(made)) this.#byResult.set(made, recipe);
    }
    for (const loss of this.losses.slice(losses)) loss.recipe ??= recipe;
    if (this.losses.length > losses) this.#byNode.set(node, recipe);
    if (newestOrder() > from) this.#spans.push({ from, to: newestOrder(), recipe });
    return recipe.result;
  }

  lose(reason: string, when: Guard, at?: Origin): void {
    this.losses.push({ reason, when, at, recipe: at && !this.#running ? this.#byNode.get(at.node) : undefined });
  }

  ofUnknown(identity: Identity): Recipe | undefined {
    return this.#byResult.get(identity);
  }

  ofFact({ order }: Fact): Recipe | undefined {
    return this.#spans.find(({ from, to }) => from < order && order <= to)?.recipe;
  }

  /** With its variables as they are at the end, which is when webpack calls it. */
  ofFunction(value: FunctionValue): Recipe | undefined {
    const { closures, shared } = this.machine;
    const { origin } = value;
    if (!origin) return this.#byResult.get(value);
    // A class has no closure, but each of its methods sees what it sees.
    const closure =
      closures.get(value) ??
      [...closures.values()].find(({ node, scope }) => scope.file === origin.file && contains(origin.node, node));
    const parts = new Map<Node, Value[]>();
    for (const { name, keys, node } of closure ? mentionsIn(origin.node) : []) {
      const declared = name === 'this' ? closure?.scope.frame.self : closure?.scope.find(name)?.value;
      const variable = declared ?? (shared.get(name)?.origin && shared.get(name));
      if (variable) parts.set(node, [reach(variable, keys)]);
    }
    return { ...origin, parts };
  }

  /** `process.env` as the config leaves it. */
  get environment(): Value | undefined {
    return this.machine.shared.get('process.env');
  }
}

const isBuiltIn = (value: Value): value is FunctionValue => value.kind === 'function' && !value.origin;

/** `paths.src` depends on only that key of `paths`, unless it is a method. */
function reach(owner: Value, [key, ...keys]: string[]): Value {
  if (key === undefined || owner.kind !== 'object' || !owner.entries.has(key)) return owner;
  const inner = read(owner, key);
  return inner.kind === 'function' && inner.origin && /\bthis\b/.test(textOf(inner.origin))
    ? owner
    : reach(inner, keys);
}
