import { callUser, XMLError } from '../../errors/errors.js';
import type { LineLocator } from './locator.js';

/** A fault in the input: what is wrong, what to do, and at which position. */
export type InputFault = readonly [problem: string, advice: string, position: number];

/** Tells the function of the option `recover` of each repair, in an order that does not depend on the chunks. */
export class RepairLog {
  /** The number of repairs so far. */
  count = 0;
  /** The faults of bytes and characters, which are found before the tokenizer reaches them. */
  private readonly waiting: Iterator<InputFault>[] = [];
  private firstWaiting = 0;
  private upcoming: InputFault | undefined = undefined;

  constructor(
    private readonly locator: LineLocator,
    private readonly listener: ((fault: XMLError) => void) | undefined,
  ) {}

  /** Adds faults that lie ahead, in order and after all that wait. */
  expect(faults: Iterator<InputFault>): void {
    this.waiting.push(faults);
    this.upcoming ??= this.takeWaiting();
  }

  /** Reports a repair, after the waiting ones that lie before it. */
  report(fault: InputFault): void {
    this.reportUpTo(fault[2]);
    this.tell(fault);
  }

  /** Reports the waiting faults that lie before `position`. */
  reportUpTo(position: number): void {
    for (; this.upcoming !== undefined && this.upcoming[2] < position; this.upcoming = this.takeWaiting()) {
      this.tell(this.upcoming);
    }
  }

  private tell([problem, advice, position]: InputFault): void {
    const { listener } = this;
    this.count++;
    if (!listener) return;
    const { line, column } = this.locator.locate(position);
    callUser(listener, new XMLError('not-well-formed', problem, advice, { line, column }));
  }

  private takeWaiting(): InputFault | undefined {
    const { waiting } = this;
    for (; this.firstWaiting < waiting.length; this.firstWaiting++) {
      const { done, value } = waiting[this.firstWaiting].next();
      if (done) continue;
      // To shift the array for each would take quadratic time.
      if (2 * this.firstWaiting > waiting.length) this.firstWaiting -= waiting.splice(0, this.firstWaiting).length;
      return value;
    }
    waiting.length = this.firstWaiting = 0;
    return undefined;
  }
}
