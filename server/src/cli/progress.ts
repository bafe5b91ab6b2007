import { isTerminal, STDERR, write } from './terminal';

const QUIET_MS = 500;
const REDRAW_MS = 100;
const WIDTH = 30;
const ERASE_LINE = '\r\x1b[K';

/** A bar on standard error, once a run on a terminal has taken long enough to want one. */
export class Progress {
  private nextDraw = Date.now() + QUIET_MS;
  private done = 0;
  private isShown = false;

  constructor(private readonly total: number) {}

  step(): void {
    this.done++;
    if (Date.now() < this.nextDraw) return;
    this.isShown = isTerminal(STDERR) && process.env.TERM !== 'dumb';
    this.nextDraw = this.isShown ? Date.now() + REDRAW_MS : Infinity;
    const bar = '#'.repeat(Math.round((WIDTH * this.done) / this.total)).padEnd(WIDTH, '-');
    if (this.isShown) write(STDERR, `${ERASE_LINE}[${bar}] ${this.done}/${this.total} files`);
  }

  clear(): void {
    if (this.isShown) write(STDERR, ERASE_LINE);
  }
}
