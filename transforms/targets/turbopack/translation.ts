// The account of one next.config: what each part of it becomes, and the settings that say so.
import {
  atLeast,
  type Context,
  type Definite,
  entriesOf,
  type Entry,
  formsOf,
  type NewValue,
  type NextEvaluation,
  type ObjectValue,
  type Origin,
  type Place,
  placeOf,
} from '#kit';
import type { Sources } from './sources.js';

/** The message completes "… cannot move to Turbopack: ". */
export class Untranslatable extends Error {
  constructor(
    message: string,
    readonly next = 'Do without it or replace it, take it out of the hook, and run the migration again.',
  ) {
    super(message);
  }
}

export interface Setting {
  /** From the top of next.config. */
  path: string[];
  value: NewValue;
  /** The value joins the list at `path`. */
  isItem?: boolean;
  /** The test under which it is there at all. */
  only?: NewValue;
  /** Where its comments are. */
  from?: Entry;
}

export interface Account {
  outcome: 'translated' | 'unnecessary' | 'note' | 'manual';
  at: Origin | undefined;
  message: string;
  /** For a manual item, what to do. For what is translated, the key that it goes to. */
  next?: string;
}

export class Translation {
  readonly accounts: Account[] = [];
  readonly settings: Setting[] = [];
  /** New files, by path. */
  readonly files = new Map<string, string>();
  /** The newest release of Next.js that some part asked for. */
  needed = '16.0';

  constructor(
    readonly context: Context,
    readonly evaluation: NextEvaluation,
    /** The exported objects that the settings have to reach. */
    readonly exported: ObjectValue[],
    /** The object that new keys are written into. */
    readonly home: ObjectValue | undefined,
    readonly sources: Sources,
    readonly version: string,
  ) {}

  get isBlocked(): boolean {
    return this.accounts.some(({ outcome }) => outcome === 'manual');
  }

  translated(at: Place, subject: string, key: string): void {
    this.#add('translated', at, subject, key);
  }

  unnecessary(at: Place, subject: string, why: string): void {
    this.#add('unnecessary', at, `${capitalised(subject)} is not needed under Turbopack: ${why}.`);
  }

  note(at: Place, message: string): void {
    this.#add('note', at, message);
  }

  manual(at: Place, subject: string, { message, next }: Untranslatable): void {
    this.#add('manual', at, `${capitalised(subject)} cannot move to Turbopack: ${message}.`, next);
  }

  /** What `run` cannot translate becomes a manual item, and leaves no setting behind. */
  attempt<T>(at: Place, subject: string, run: () => T): T | undefined {
    const [settings, accounts] = [this.settings.length, this.accounts.length];
    try {
      return run();
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      this.settings.length = settings;
      this.accounts.length = accounts;
      this.manual(at, subject, error);
      return undefined;
    }
  }

  has(version: string): boolean {
    return atLeast(this.version, version);
  }

  require(version: string, feature: string): void {
    if (atLeast(version, this.needed)) this.needed = version;
    if (this.has(version)) return;
    const current = this.context.plan.current('next');
    const isExact = current?.exact || current?.declaration?.range === this.version;
    throw new Untranslatable(
      `${feature} needs Next.js ${version}, and ${isExact ? 'the project has' : 'package.json promises only'} ${this.version}`,
      `${isExact ? 'Upgrade Next.js to' : 'Install Next.js'} ${version} or later, and run the migration again.`,
    );
  }

  /** What next.config has at a path already. */
  existing(...path: string[]): Definite[] {
    return path.reduce<Definite[]>(
      (owners, key) =>
        owners
          .flatMap((owner) => (owner.kind === 'object' ? entriesOf(owner, key) : []))
          .flatMap(({ value }) => formsOf(value)),
      this.exported,
    );
  }

  #add(outcome: Account['outcome'], at: Place, message: string, next?: string): void {
    const place = placeOf(at);
    if (!this.accounts.some((each) => each.message === message && each.at?.node === place?.node))
      this.accounts.push({ outcome, at: place, message, next });
  }
}

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** The start of some code, to name it in a message. */
export function excerpt(at: Origin | undefined): string {
  const text = at?.file.slice(at.node).replace(/\s+/g, ' ').replaceAll('`', "'").replace(/;$/, '') ?? 'webpack';
  return `\`${text.length > 70 ? `${text.slice(0, 69)}…` : text}\``;
}
