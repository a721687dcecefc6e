import type { WriteStream } from 'node:tty';

const QUIET_MS = 1000;
const INTERVAL_MS = 200;
const CLEAR_LINE = '\r\x1b[K';

/** Standard error, if it is a terminal that can clear a line. */
export function errorTerminal(): WriteStream | undefined {
  return process.stderr.isTTY && process.env.TERM !== 'dumb' ? process.stderr : undefined;
}

/** One line that tells how far the work is. It shows only on a terminal, and only once the work has taken a while. */
export class Progress {
  private readonly terminal: WriteStream | undefined;
  private nextTime = performance.now() + QUIET_MS;
  private isShown = false;
  private label = '';

  /** Without a `terminal` it shows nothing. */
  constructor(terminal: WriteStream | undefined) {
    this.terminal = terminal;
  }

  /** Names what the next updates are about. */
  start(label: string): void {
    this.label = label;
  }

  /** Tells how much is `done` of a `total`. Without a total, `done` is a number of bytes. */
  update(done: number, total: number | undefined): void {
    if (!this.terminal || performance.now() < this.nextTime) return;
    this.nextTime = performance.now() + INTERVAL_MS;
    const amount = total ? `${Math.floor((done / total) * 100)}%` : `${Math.floor(done / 1e6)} MB`;
    // A line that wraps could not be cleared, and a character can take two columns.
    const room = Math.floor(((this.terminal.columns || 80) - 1) / (/[^ -~]/.test(this.label) ? 2 : 1));
    this.terminal.write(CLEAR_LINE + `${this.label} ${amount}`.slice(-room));
    this.isShown = true;
  }

  /** Makes way for other output. */
  clear(): void {
    if (this.isShown) this.terminal?.write(CLEAR_LINE);
    this.isShown = false;
  }
}
