import { printable } from '../report/text.js';

const QUIET_MS = 400;
const REDRAW_MS = 80;
const CLEAR_LINE = '\r\u001B[K';

/** One line on a terminal, which appears only once a run is taking a while. */
export class Progress {
  #due = performance.now() + QUIET_MS;
  #visible = false;

  constructor(
    private readonly total: number,
    private readonly stream: NodeJS.WriteStream = process.stderr,
  ) {}

  show(done: number, label: string, total = this.total): void {
    if (!this.stream.isTTY || process.env.TERM === 'dumb' || performance.now() < this.#due) return;
    const line = `[${done + 1}/${total}] ${printable(label)}`;
    this.stream.write(CLEAR_LINE + line.slice(0, (this.stream.columns || 80) - 1));
    this.#visible = true;
    this.#due = performance.now() + REDRAW_MS;
  }

  clear(): void {
    if (this.#visible) this.stream.write(CLEAR_LINE);
    this.#visible = false;
  }
}
