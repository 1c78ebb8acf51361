// What the unknown parts of an evaluation were worked out from, so that those of two evaluations can be compared.
import type { Node } from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { contains, staticKey, textOf } from '../source/syntax.js';
import { optionsOf } from '../values/choice.js';
import { read } from '../values/entries.js';
import { asWritten, type Fact, type Guard, NEVER, newestOrder } from '../values/guard.js';
import { type FunctionValue, type Identity, isOpaque, newestSerial, type Option, type Value } from '../values/value.js';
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
  /** What stands for the unseen items or keys, where the code picks among those. */
  among?: Value[];
}

interface Traced {
  closures: Map<FunctionValue, { node: Node; scope: Scope }>;
  shared: Map<string, Value>;
  files: ReadonlySet<unknown>;
  when: Guard;
}

const OPERATION = /^((Optional)?(Call|Member)|New|Binary|Unary|Assignment|TaggedTemplate)Expression$/;

/** After these, what stands for unseen items or keys still stands for all of them, in their order. */
const KEEPS_ALL = /^(push|unshift|concat|assign|merge|smart|keys|values|entries|from|isArray|includes|log|stringify)$/;

export class Trace {
  readonly losses: LostSight[] = [];
  readonly #builtIns = new Map<FunctionValue, Recipe>();
  readonly #byNode = new Map<Node, Recipe>();
  /** Inner ones first, each with the orders of the facts that were made while it ran. */
  readonly #spans: { from: number; to: number; recipe: Recipe }[] = [];
  /** Likewise, with the serials of the unknowns. */
  readonly #makers: { from: number; to: number; recipe: Recipe }[] = [];
  #running?: Recipe;

  constructor(private readonly machine: Traced) {}

  during(node: Node, scope: Scope, evaluate: () => Value): Value {
    const outer = this.#running;
    const { file } = scope;
    const result = OPERATION.test(node.type) ? this.#operate({ file, node, parts: new Map() }, evaluate) : evaluate();
    if (outer?.file === file && contains(outer.node, node) && !outer.parts.get(node)?.push(result))
      outer.parts.set(node, [result]);
    if (isBuiltIn(result) && !this.#builtIns.has(result)) this.#builtIns.set(result, { file, node, parts: new Map() });
    return result;
  }

  #operate(recipe: Recipe, evaluate: () => Value): Value {
    const { node } = recipe;
    const [outer, from, losses, files] = [this.#running, newestOrder(), this.losses.length, this.machine.files.size];
    const serial = newestSerial();
    this.#running = recipe;
    try {
      recipe.result = evaluate();
    } finally {
      this.#running = outer;
    }
    // The parts of a `require` do not say what the file does.
    if (this.machine.files.size > files) return recipe.result;
    for (const { value } of optionsOf(recipe.result))
      if (isBuiltIn(value) && !this.#builtIns.has(value)) this.#builtIns.set(value, recipe);
    if (this.#mayPick(recipe)) this.picks(recipe, [...recipe.parts.values()].flat());
    for (const loss of this.losses.slice(losses)) loss.recipe ??= recipe;
    if (this.losses.length > losses) this.#byNode.set(node, recipe);
    if (newestOrder() > from) this.#spans.push({ from, to: newestOrder(), recipe });
    if (newestSerial() > serial) this.#makers.push({ from: serial, to: newestSerial(), recipe });
    return recipe.result;
  }

  /** A `delete`, or a call of something built in. The project's own functions are traced from within. */
  #mayPick({ node, file, parts }: Recipe): boolean {
    if (node.type === 'UnaryExpression') return node.operator === 'delete';
    if (node.type !== 'CallExpression' && node.type !== 'OptionalCallExpression') return false;
    const key = staticKey(node.callee);
    if (KEEPS_ALL.test(key ?? file.slice(node.callee)) || file.slice(node).endsWith('.filter(Boolean)')) return false;
    const owners = 'object' in node.callee ? (parts.get(node.callee.object) ?? []) : [];
    const callees =
      parts.get(node.callee) ?? owners.map((owner) => (owner.kind === 'object' && key ? read(owner, key) : owner));
    return !callees.some((callee) => callee.kind === 'function' && callee.origin);
  }

  /** Notes code that may drop or reorder unseen items or keys, which leaves no mark on the values. */
  picks(at: Origin | Recipe, containers: Value[]): void {
    const among = containers
      .flatMap((container) => optionsOf(container))
      .flatMap<Option<Value>>(({ value }) =>
        value.kind === 'array'
          ? value.items.filter(({ spread }) => spread)
          : (value.kind === 'object' && value.rest) || [],
      )
      .flatMap(({ value, when }) => (asWritten(when) === NEVER ? [] : value));
    const recipe = 'parts' in at ? at : { ...at, parts: new Map() };
    if (among.length > 0)
      this.losses.push({
        reason: 'it works on items or keys that cannot be seen',
        when: this.machine.when,
        at,
        recipe,
        among,
      });
  }

  lose(reason: string, when: Guard, at?: Origin): void {
    this.losses.push({ reason, when, at, recipe: at && !this.#running ? this.#byNode.get(at.node) : undefined });
  }

  /** The operation that made it and, unless it is the result, which of that operation's unknowns it is. */
  ofUnknown(identity: Identity): { recipe: Recipe; position?: number } | undefined {
    const { serial = 0 } = identity;
    const maker = this.#makers.find(({ from, to }) => from < serial && serial <= to);
    if (!maker) return undefined;
    const { recipe, from } = maker;
    const isResult = optionsOf(recipe.result as Value).some(
      ({ value }) => isOpaque(value) && value.identity === identity,
    );
    return { recipe, position: isResult ? undefined : serial - from };
  }

  ofFact({ order }: Fact): Recipe | undefined {
    return this.#spans.find(({ from, to }) => from < order && order <= to)?.recipe;
  }

  /** With its variables as they are at the end, which is when webpack calls it. */
  ofFunction(value: FunctionValue): Recipe | undefined {
    const { closures, shared } = this.machine;
    const { origin } = value;
    if (!origin) return this.#builtIns.get(value);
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
