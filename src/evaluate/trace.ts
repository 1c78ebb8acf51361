// What the unknown parts of an evaluation were worked out from, so that those of two evaluations can be compared.
import type { Node } from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { contains } from '../source/syntax.js';
import { optionsOf } from '../values/choice.js';
import { type Fact, type Guard, newestOrder } from '../values/guard.js';
import { type FunctionValue, type Identity, isOpaque, type Value } from '../values/value.js';
import { mentionsIn } from './free-names.js';
import type { Scope } from './scope.js';

/** Code, and what its free variables held when it ran. Together they settle what it gives. */
export interface Recipe extends Origin {
  /** Globals are left out. */
  variables: Map<string, Value>;
  result?: Value;
}

/** An occasion on which the config reached code, or a value, that cannot be read. */
export interface LostSight {
  reason: string;
  when: Guard;
  at?: Origin;
  /** The innermost expression that was running. */
  recipe?: Recipe;
}

interface Traced {
  closures: Map<FunctionValue, { node: Node; scope: Scope }>;
  shared: Map<string, Value>;
}

const OPERATION = /^((Optional)?(Call|Member)|New|Binary|Unary|Assignment|TaggedTemplate)Expression$/;

export class Trace {
  readonly losses: LostSight[] = [];
  readonly #byIdentity = new Map<Identity, Recipe>();
  readonly #byNode = new Map<Node, Recipe[]>();
  /** Inner ones first, each with the orders of the facts that were made while it ran. */
  readonly #spans: { from: number; to: number; recipe: Recipe }[] = [];

  constructor(private readonly machine: Traced) {}

  during(node: Node, scope: Scope, evaluate: () => Value): Value {
    if (!OPERATION.test(node.type)) return evaluate();
    const [from, earlierLosses] = [newestOrder(), this.losses.length];
    const result = evaluate();
    // A read or an assignment hands on an unknown that something else has made.
    const handsOn = node.type.endsWith('MemberExpression') || node.type === 'AssignmentExpression';
    const fresh = optionsOf(result).flatMap(({ value }) =>
      isOpaque(value) && !this.#byIdentity.has(value.identity) && (!handsOn || value.origin?.node === node)
        ? value.identity
        : [],
    );
    const losses = this.losses.slice(earlierLosses).filter(({ recipe }) => !recipe);
    const hasFacts = newestOrder() > from;
    if (fresh.length + losses.length === 0 && !hasFacts && node.type !== 'CallExpression') return result;

    const recipe = { ...recipeOf(node, scope), result };
    for (const identity of fresh) this.#byIdentity.set(identity, recipe);
    for (const loss of losses) loss.recipe = recipe;
    if (hasFacts) this.#spans.push({ from, to: newestOrder(), recipe });
    if (!this.#byNode.get(node)?.push(recipe)) this.#byNode.set(node, [recipe]);
    return result;
  }

  lose(reason: string, when: Guard, at?: Origin): void {
    this.losses.push({ reason, when, at });
  }

  /** For an unknown that no expression gave, such as an item of a list, each run of the expression that it stems from. */
  ofUnknown({ identity, origin }: { identity: Identity; origin?: Origin }): Recipe[] {
    const own = this.#byIdentity.get(identity);
    return own ? [own] : ((origin && this.#byNode.get(origin.node)) ?? []);
  }

  ofFact({ order }: Fact): Recipe | undefined {
    return this.#spans.find(({ from, to }) => from < order && order <= to)?.recipe;
  }

  /** With its variables as they are at the end, which is when webpack calls it. */
  ofFunction(value: FunctionValue): Recipe | undefined {
    const { closures } = this.machine;
    const { origin } = value;
    if (!origin) return undefined;
    // A class has no closure, but each of its methods sees what it sees.
    const closure =
      closures.get(value) ??
      [...closures.values()].find(({ node, scope }) => scope.file === origin.file && contains(origin.node, node));
    return closure && recipeOf(origin.node, closure.scope);
  }

  /** `process.env` as the config leaves it. */
  get environment(): Value | undefined {
    return this.machine.shared.get('process.env');
  }
}

function recipeOf(node: Node, scope: Scope): Recipe {
  const variables = new Map<string, Value>();
  for (const { name } of mentionsIn(node)) {
    const value = name === 'this' ? scope.frame.self : scope.find(name)?.value;
    if (value) variables.set(name, value);
  }
  return { file: scope.file, node, variables };
}
