// Turns the values of one evaluation into forms. Two unknowns get one id only if the same code made them of the same values.
import path from 'node:path';
import { writtenCallee } from '../../edit/chain/plugin-call.js';
import type { Recipe, Trace } from '../../evaluate/trace.js';
import type { Origin } from '../../source/source-file.js';
import { textOf, walk } from '../../source/syntax.js';
import { claimOf, optionsOf } from '../../values/choice.js';
import { valueOf, writesOf } from '../../values/entries.js';
import { ALWAYS, and, type Fact, type Guard, NEVER, or, unless } from '../../values/guard.js';
import { NOT_PLAIN, toPlain } from '../../values/plain.js';
import {
  type Definite,
  type Entry,
  type External,
  type FunctionValue,
  type Identity,
  isOpaque,
  type ObjectValue,
  reasonOf,
  type Unknown,
  type Value,
} from '../../values/value.js';
import type { Branches, Side } from './branches.js';
import { codeId } from './code-id.js';
import {
  always,
  call,
  data,
  type Form,
  idOfMeaning,
  list,
  type Meaning,
  type Opaque,
  table,
  UNSEEN_KEYS,
} from './form.js';
import { idOf } from './hash.js';
import { contentId, listingId } from './named-files.js';

export interface Source {
  side: Side;
  root: string;
  trace: Trace;
  /** Stands for all the code that the evaluation read. */
  wholeId(): string;
}

export class Reading {
  /** Why code that cannot be read may have changed something that has been read so far. */
  readonly exposures = new Set<string>();
  /** The packages and unknowns that those values stem from, and the calls among them. */
  readonly sources = new Set<string | Identity>();
  readonly #forms = new Map<Definite | Identity, Form>();
  readonly #open = new Set<Definite | Identity>();
  readonly #guards = new Map<Guard, Guard>();
  readonly #facts = new Map<Fact, Guard>();
  readonly #counts = new Map<Recipe | string, number>();

  constructor(
    private readonly branches: Branches,
    readonly source: Source,
  ) {}

  meaningOf(value: Value, when = ALWAYS, site?: Origin): Meaning {
    return optionsOf(value, when).flatMap((option) => {
      const shared = this.share(option.when);
      if (shared === NEVER) return [];
      const form = this.formOf(option.value);
      // What is made elsewhere and only used here, such as a package's loader or a variable from the environment.
      const at = form.kind === 'opaque' && !form.isFunction ? (site ?? form.at) : (form.at ?? site);
      const truthy = isOpaque(option.value) ? option.value.identity.truthy : undefined;
      const isFalsy = truthy !== undefined && and(option.when, truthy) === NEVER;
      return { value: at === form.at ? form : { ...form, at }, when: shared, isFalsy };
    });
  }

  /** The same condition over shared facts, given that code which cannot be read changes nothing. */
  share(guard: Guard): Guard {
    if (!guard.test) return guard;
    let shared = this.#guards.get(guard);
    if (shared) return shared;
    const { fact, yes, no } = guard.test;
    if (fact.kind === 'outside') {
      this.exposures.add(fact.text);
      shared = this.share(no);
    } else {
      const [otherwise, holds] = [this.share(no), this.#fact(fact)];
      shared = or(and(holds, this.share(yes)), unless(otherwise, holds));
    }
    this.#guards.set(guard, shared);
    return shared;
  }

  recipeId(recipe: Recipe): string {
    const folders = [path.dirname(recipe.file.path), this.source.root];
    const files: (string | undefined)[] = [];
    walk(recipe.node, (node, parent) => {
      if (
        node.type === 'StringLiteral' &&
        parent?.type === 'CallExpression' &&
        /require|import/i.test(textOf({ ...recipe, node: parent.callee }))
      )
        files.push(contentId(node.value, folders));
    });
    const known = (part: Recipe['node']): string | undefined => {
      const values = recipe.parts.get(part);
      return values && idOf(values.map((value) => idOfMeaning(this.meaningOf(value))));
    };
    const isFileCall = /read|require|load/i.test(
      recipe.node.type === 'CallExpression' ? recipe.file.slice(recipe.node.callee) : '',
    );
    const given = isFileCall ? [...recipe.parts.values()].flat().flatMap(stringsIn) : [];
    return idOf(
      codeId(recipe.node, known),
      files,
      given.map((text) => this.#onDisk('fs', text, folders)),
    );
  }

  /** For what nothing is known of: the same only where all the code is. */
  untracedId(name: string): string {
    return idOf(this.source.wholeId(), name, this.#count(name));
  }

  formOf(value: Definite): Form {
    if (value.kind === 'primitive') return data(value.value, value.origin, value.request);
    if (value.kind === 'regexp') return data(value.value, value.origin);
    const key = isOpaque(value) ? value.identity : value;
    const known = this.#forms.get(key);
    if (known) return known.at === value.origin ? known : { ...known, at: value.origin };
    if (this.#open.has(key)) return { kind: 'opaque', id: 'itself', text: '…', reason: 'it refers to itself' };
    this.#open.add(key);
    const form = this.#convert(value);
    this.#open.delete(key);
    this.#forms.set(key, form);
    return form;
  }

  #convert(value: Exclude<Definite, { kind: 'primitive' | 'regexp' }>): Form {
    switch (value.kind) {
      case 'array':
        return list(value.items.flatMap(this.#held), value.origin);
      case 'object':
        return this.#object(value);
      case 'function':
        return this.#function(value);
      case 'external':
        return this.#external(value);
      case 'unknown':
        return this.#unknown(value);
    }
  }

  #held = (entry: Entry): Meaning => {
    if (entry.again) this.share(entry.again);
    const isExposed = entry.doubt !== undefined && !entry.doubt.isInput;
    const meaning = this.meaningOf(valueOf(entry), entry.when, entry.site);
    return isExposed || entry.spread
      ? meaning.map((held) => ({ ...held, isExposed, isSpread: entry.spread }))
      : meaning;
  };

  #object(value: ObjectValue): Form {
    const { model, origin: at, prototype, rest } = value;
    if (rest?.when === ALWAYS && !at && reasonOf(rest.value).startsWith('this part of'))
      return { kind: 'opaque', id: rest.value.identity.name, text: rest.value.identity.name };
    if (model?.name === 'Module')
      return { kind: 'opaque', id: this.formOf(model.member('id') as Definite).id, text: 'module' };
    if (model) {
      const href = model.name === 'URL' ? model.member('href') : undefined;
      const held = href ? this.meaningOf(href) : model.items?.().flatMap(this.#held);
      const id = held ? model.name : this.untracedId(model.name);
      const callee: Opaque = { kind: 'opaque', id, text: model.name, reason: 'what it holds is not modelled' };
      return call(callee, true, held ? [always(list(held))] : [], at);
    }
    const keys = [...value.entries.keys()].map((key) => [key, writesOf(value, key).flatMap(this.#held)] as const);
    const unseen = rest ? this.meaningOf(rest.value, rest.when).map((held) => ({ ...held, isSpread: true })) : [];
    const own = table([...keys, [UNSEEN_KEYS, unseen]], at);
    if (!prototype) return own;
    const text = at?.node.type === 'NewExpression' ? at.file.slice(at.node.callee) : 'a class';
    const callee: Opaque = { kind: 'opaque', id: this.formOf(prototype).id, text, reason: 'its code is not the same' };
    return call(callee, true, [always(own)], at);
  }

  #function(value: FunctionValue): Form {
    const recipe = this.source.trace.ofFunction(value);
    const properties = value.origin && value.properties && this.formOf(value.properties).id;
    return {
      kind: 'opaque',
      id: idOf(recipe && this.recipeId(recipe), properties),
      text: recipe ? shortened(textOf(recipe)) : 'a function',
      reason: 'it is a function, whose code or variables are not the same',
      isFunction: true,
      at: value.origin,
    };
  }

  #external(value: External): Form {
    const { call: made, owner, request, origin: at } = value;
    const reason = reasonOf(value);
    if (!made) {
      this.sources.add(value.package);
      const start = owner && this.formOf(owner).id;
      const text = owner ? value.identity.name : [request, ...value.path].join('.');
      return { kind: 'opaque', id: idOf(start ?? request, value.path), text, reason, package: value.package, at };
    }
    this.sources.add(value.identity);
    const { root } = this.source;
    const files = made.isNew ? [] : made.args.flatMap(stringsIn).map((text) => this.#onDisk(request, text, [root]));
    const id = idOf(this.formOf(made.callee).id, files.filter(Boolean));
    const named = made.isNew && at ? writtenCallee(at) : undefined;
    const written = named && /^[\w$.]+$/.exec(textOf(named))?.[0];
    const callee: Opaque = {
      kind: 'opaque',
      id,
      text: made.callee.identity.name,
      written,
      reason,
      package: value.package,
    };
    const args = made.args.map((arg) => this.meaningOf(arg));
    return call(callee, made.isNew, args, at);
  }

  #unknown(value: Unknown): Form {
    const { identity, pieces, reason, origin: at } = value;
    const text = identity.name;
    this.sources.add(identity);
    if (pieces) {
      const parts = pieces.map((piece) => (typeof piece === 'string' ? piece : this.formOf(piece)));
      const id = idOf(parts.map((part) => (typeof part === 'string' ? part : [part.id])));
      return { kind: 'opaque', id, text, reason, pieces: parts, at };
    }
    return { kind: 'opaque', id: this.#unknownId(value), text, reason: identity.isInput ? undefined : reason, at };
  }

  #unknownId({ identity, origin, reason }: Unknown): string {
    const { name, madeOf, isInput } = identity;
    if (madeOf)
      return idOf(madeOf.map((part) => (typeof part === 'string' ? part : [idOfMeaning(this.meaningOf(part))])));
    if (isInput) return idOf('input', name);
    // Such as a global, or what a host supplies.
    const isNamed = !origin && !/^(a value$|an item of |its )/.test(name);
    if (isNamed) return idOf(reason, name);
    const made = this.source.trace.ofUnknown(identity);
    return made ? idOf(this.recipeId(made.recipe), made.position) : this.untracedId(name);
  }

  #fact(fact: Fact): Guard {
    const { side, trace } = this.source;
    let shared = this.#facts.get(fact);
    if (shared) return shared;
    const claim = claimOf(fact);
    const recipe = claim ? undefined : trace.ofFact(fact);
    if (claim) {
      const { name, isInput = false } = claim.value.identity;
      shared = this.branches.claim(side, { id: this.formOf(claim.value).id, name, isPlain: isInput }, claim.equals);
    } else if (fact.kind === 'doubt') {
      shared = this.branches.fact(side, fact.text, fact);
    } else {
      // What the recipe is given may itself depend on this fact.
      this.#facts.set(fact, this.branches.fact(side, 'itself', fact));
      const id = recipe ? idOf(this.recipeId(recipe), this.#count(recipe)) : this.untracedId(fact.text);
      shared = this.branches.fact(side, id, fact);
    }
    this.#facts.set(fact, shared);
    return shared;
  }

  #onDisk(packageName: string, text: string, folders: string[]): string | undefined {
    return contentId(text, folders) ?? listingId(packageName, text, this.source.root);
  }

  #count(key: Recipe | string): number {
    const count = (this.#counts.get(key) ?? 0) + 1;
    this.#counts.set(key, count);
    return count;
  }
}

/** A string itself, or those directly in a list or an object. */
function stringsIn(value: Value): string[] {
  return optionsOf(value).flatMap((option) => {
    const plain = toPlain(option.value);
    const parts = plain === NOT_PLAIN ? [] : typeof plain === 'object' ? Object.values(plain ?? {}) : [plain];
    return parts.filter((part) => typeof part === 'string');
  });
}

export function shortened(code: string): string {
  const text = code.replace(/\s+/g, ' ');
  return text.length > 100 ? `${text.slice(0, 99)}…` : text;
}
