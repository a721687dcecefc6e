import { nodeProcess } from '../engine/platform.js';

const TURN_MILLISECONDS = 5;
/** Reading the clock costs as much as writing an element. */
const MOST_ASKS_PER_LOOK = 32;
const MOST_LOOKS_PER_TURN = 4096;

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
    this.due ||= now - this.lastTurn >= TURN_MILLISECONDS || ++this.looks > MOST_LOOKS_PER_TURN;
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

/**
 * Resolves once the event loop has had a turn, by a message or a timer, whichever comes first. A timer alone would
 * wait for ever under fake timers, and for a second in a hidden tab. Some edge runtimes have no working messages.
 */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    let channel: MessageChannel | undefined;
    const finish = (): void => {
      resolve();
      clearTimeout(timer);
      channel?.port1.close();
    };
    const timer = setTimeout(finish, 0);
    try {
      // Jest's jsdom hides the global.
      const { MessageChannel } = nodeProcess()?.getBuiltinModule?.('worker_threads') ?? globalThis;
      channel = new MessageChannel() as MessageChannel;
      channel.port1.onmessage = finish;
      channel.port2.postMessage(undefined);
    } catch {
      // The timer is left.
    }
  });
}
