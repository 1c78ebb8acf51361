import type { SourceFile } from '../source/source-file.js';
import { either } from '../values/choice.js';
import { ALWAYS, type Guard, implies } from '../values/guard.js';
import type { ObjectValue, Option, Value } from '../values/value.js';

export interface Binding {
  value: Value;
  /** The branch in which it was declared. */
  born: Guard;
}

/** One run of a function or a module. */
export interface Frame {
  self: Value;
  returns: Option<Value>[];
  /** The class that `super` refers to. */
  superclass?: Value;
  /** For a module: what `export` writes to. */
  exports?: ObjectValue;
}

export class Scope {
  readonly #bindings = new Map<string, Binding>();

  constructor(
    readonly file: SourceFile,
    readonly frame: Frame,
    readonly parent?: Scope,
  ) {}

  child(frame = this.frame): Scope {
    return new Scope(this.file, frame, this);
  }

  declare(name: string, value: Value, born: Guard): void {
    this.#bindings.set(name, { value, born });
  }

  /** Declares a variable whose value is kept elsewhere. */
  link(name: string, binding: Binding): void {
    this.#bindings.set(name, binding);
  }

  /** The outermost scope of the function or module that is running. */
  get top(): Scope {
    return this.parent?.frame === this.frame ? this.parent.top : this;
  }

  declares(name: string): boolean {
    return this.#bindings.has(name);
  }

  find(name: string): Binding | undefined {
    return this.#bindings.get(name) ?? this.parent?.find(name);
  }

  /** The bindings of this scope and of those around it. */
  visible(): [string, Binding][] {
    return [...this.#bindings, ...(this.parent?.visible() ?? [])];
  }

  /** A sibling with the same values, so that closures keep the round of a loop that made them. */
  copy(): Scope {
    const copy = new Scope(this.file, this.frame, this.parent);
    for (const [name, { value, born }] of this.#bindings) copy.declare(name, value, born);
    return copy;
  }
}

export function assignBinding(binding: Binding, value: Value, when: Guard): void {
  binding.value = when === ALWAYS || implies(binding.born, when) ? value : either(when, value, binding.value);
}
