const TURN_MILLISECONDS = 5;
/** Reading the clock costs as much as writing an element. */
const MOST_ASKS_PER_LOOK = 32;

/** Gives timers and I/O their turn, which a loop that only awaits settled promises would never do. */
export class Turns {
  private due = false;
  private asks = 0;
  private asksPerLook = 1;
  private lastTurn = performance.now();
  private lastLook = this.lastTurn;
  /** Clocks can stand still (in edge workers, under fake timers), so looks are counted too. */
  private looks = 0;

  get isDue(): boolean {
    if (++this.asks >= this.asksPerLook) this.check();
    return this.due;
  }

  /** Looks at the clock. */
  check(): void {
    const now = performance.now();
    // Where each record takes long, the clock must be read for each.
    if (now - this.lastLook >= 1) this.asksPerLook = 1;
    else if (this.asks >= this.asksPerLook) this.asksPerLook = Math.min(2 * this.asksPerLook, MOST_ASKS_PER_LOOK);
    this.asks = 0;
    this.lastLook = now;
    this.due ||= now - this.lastTurn >= TURN_MILLISECONDS || ++this.looks > 4096;
  }

  async takeIfDue(): Promise<void> {
    this.check();
    if (!this.due) return;
    await nextTask();
    this.due = false;
    this.looks = 0;
    this.lastTurn = performance.now();
  }
}

/** Resolves once the event loop has had a turn. */
export function nextTask(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => unknown };
  return new Promise((resolve) => {
    if (setImmediate) setImmediate(resolve);
    else if (typeof MessageChannel === 'undefined') setTimeout(resolve, 0);
    else {
      // A timer would wait 4 ms in a browser, and a second in a hidden tab.
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        port1.close();
        resolve();
      };
      port2.postMessage(undefined);
    }
  });
}
