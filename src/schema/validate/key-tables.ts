// The values of keys, and how they pass up to the elements whose keyrefs may refer to them (Part 1 §3.11.5).

import { LONGEST_HASHED } from '../../engine/long-names.js';
import { detach } from '../../engine/strings.js';
import { XMLError } from '../../errors/errors.js';
import type { IdentityConstraint } from '../model/components.js';
import { type Frame, pathOf } from './frame.js';
import type { UndoLog } from './undo-log.js';

const PADDINGS = 4093;
/** A map of V8 holds 2²⁴ entries at most. */
const MOST_VALUES = 16_000_000;

/** Throws `limit-exceeded` if `table` is full. `what` names its entries. */
export function checkRoom(table: { readonly size: number }, what: string, frame: Frame): void {
  if (table.size < MOST_VALUES) return;
  const problem = `The document has more than ${MOST_VALUES} ${what}`;
  throw new XMLError('limit-exceeded', problem, 'Split it into several.', { path: pathOf(frame) });
}

/** A value as a table holds it. It keeps no input alive, and long values of one length do not all collide. */
export function tableKey(value: string): string {
  if (value.length <= LONGEST_HASHED) return detach(value);
  let padding = 0;
  for (let index = 0; index < value.length; index++) padding = (padding * 31 + value.charCodeAt(index)) % PADDINGS;
  return detach(`${value}\ufffe${'\0'.repeat(padding)}`);
}

/** The values of one key or unique constraint, in an element that declares it or has a keyref to it. */
export interface KeyTable {
  readonly key: IdentityConstraint;
  readonly frame: Frame;
  /** The nearest table of the same key further out. */
  readonly outer: KeyTable | undefined;
  /** Whether a keyref here or further out needs what elements further in have. */
  readonly isReferred: boolean;
  /** The values that the element's own constraint has selected. */
  readonly own: Map<string, true>;
  /** Those from elements further in: false for one that two of them have, which is then no key. */
  inherited: Map<string, boolean>;
  /** Set once a fault may have hidden a value, after which a reference without one proves nothing. */
  isIncomplete: boolean;
}

/** An empty table. */
export function createTable(
  key: IdentityConstraint,
  frame: Frame,
  outer: KeyTable | undefined,
  isReferred: boolean,
): KeyTable {
  return { key, frame, outer, isReferred, own: new Map(), inherited: new Map(), isIncomplete: false };
}

/** The tables of the open elements, for the keys that keyrefs refer to. */
export class KeyTables {
  private readonly innermost = new Map<IdentityConstraint, KeyTable>();

  constructor(private readonly log: UndoLog) {}

  /** The table of `key` in the element of `frame`, which has just started. `isReferredHere` if it has a keyref to it. */
  open(key: IdentityConstraint, frame: Frame, isReferredHere: boolean): KeyTable {
    const outer = this.innermost.get(key);
    if (outer?.frame === frame) return outer;
    const table = createTable(key, frame, outer, isReferredHere || outer?.isReferred === true);
    this.log.put(this.innermost, key, table);
    return table;
  }

  /** Ends a table with its element, and passes its values up. A second call does nothing. */
  close(table: KeyTable): void {
    const { log } = this;
    const { key, outer, own, inherited } = table;
    if (this.innermost.get(key) !== table) return;
    log.put(this.innermost, key, outer);
    if (!outer?.isReferred) return;
    outer.isIncomplete ||= table.isIncomplete;
    checkRoom({ size: own.size + inherited.size + outer.inherited.size - 1 }, 'values of one key', table.frame);
    for (const value of own.keys()) log.put(inherited, value, true);
    // The smaller goes into the larger, so that deep nesting does not copy the same values at every level.
    const isLarger = inherited.size > outer.inherited.size;
    const [smaller, larger] = isLarger ? [outer.inherited, inherited] : [inherited, outer.inherited];
    for (const [value, isKey] of smaller) log.put(larger, value, isKey && !larger.has(value));
    log.assign(outer, 'inherited', larger);
  }

  /** Notes that a fault hides an element, which may have held keys. */
  loseElement(): void {
    for (const table of this.innermost.values()) table.isIncomplete = true;
  }
}
