export interface Location {
  /** Absolute path. */
  file: string;
  /** From 1. */
  line: number;
  /** From 1. */
  column: number;
}

export interface InputErrorDetails {
  /** What the person should do now. */
  next?: string;
  location?: Location;
  /** The text that `location` points into, for a code frame. */
  text?: string;
}

/** Bad usage or unreadable input: shown without a stack trace, and exit 2. */
export class InputError extends Error {
  override name = 'InputError';
  readonly next?: string;
  readonly location?: Location;
  readonly text?: string;

  constructor(message: string, details: InputErrorDetails = {}) {
    super(message);
    this.next = details.next;
    this.location = details.location;
    this.text = details.text;
  }
}

/** A change that cannot be written safely. A migration turns it into a manual item. */
export class EditRefused extends InputError {
  override name = 'EditRefused';
}
