// IDs, the references to them, and the names of unparsed entities (Part 1 §3.3.4 and §3.15.5).

import type { SimpleType, ValueContext } from '../../datatypes/simple-type.js';
import { atomsOf } from '../../datatypes/values.js';
import { quote } from '../../errors/errors.js';
import type { Faults } from './faults.js';
import type { Frame } from './frame.js';
import { checkRoom, tableKey } from './key-tables.js';
import type { UndoLog } from './undo-log.js';

/** The place of a value: an element, or its attribute. */
interface Site {
  readonly frame: Frame;
  readonly attributeName: string | undefined;
}

/** The IDs of one root element. */
export class References {
  /** Set once a fault may have hidden an ID, after which a reference without one proves nothing. */
  isIncomplete = false;
  readonly unparsedEntities = new Map<string, true>();
  ids = new Map<string, true>();
  /** The first reference to each ID that has not come yet. */
  dangling = new Map<string, Site>();

  constructor(
    private readonly faults: Faults,
    private readonly log: UndoLog,
  ) {}

  /** Takes a valid value of a type that `hasReferences`. */
  add(type: SimpleType, value: string, context: ValueContext, frame: Frame, attributeName?: string): void {
    const { ids, dangling, log } = this;
    for (const { type: atomic, text } of atomsOf(type, value, context)) {
      const key = tableKey(text);
      if (atomic.builtIn === 'ID') {
        if (ids.has(key))
          this.faults.report(
            [`The ID ${quote(text)} is used twice`, 'Give each its own.', 'unique'],
            frame,
            attributeName,
          );
        checkRoom(ids, 'IDs', frame);
        log.put(ids, key, true);
        if (dangling.has(key)) log.put(dangling, key, undefined);
      } else if (atomic.builtIn === 'IDREF') {
        if (ids.has(key) || dangling.has(key)) continue;
        checkRoom(dangling, 'references to IDs that are still to come', frame);
        log.put(dangling, key, { frame, attributeName });
      } else if (atomic.builtIn === 'ENTITY' && !this.unparsedEntities.has(text)) {
        const problem = `${quote(text)} is not the name of an unparsed entity`;
        this.faults.report([problem, 'Declare it in the DOCTYPE, with NDATA.', 'reference'], frame, attributeName);
      }
    }
  }

  /** Ends a root. The next one of a fragment starts afresh. */
  endRoot(): void {
    for (const [id, { frame, attributeName }] of this.isIncomplete ? [] : this.dangling) {
      const advice = 'Add an element with that ID, or correct the reference.';
      this.faults.report([`No element has the ID ${quote(id)}`, advice, 'reference'], frame, attributeName);
    }
    if (this.ids.size + this.dangling.size === 0) return;
    this.log.assign<References, 'ids'>(this, 'ids', new Map());
    this.log.assign<References, 'dangling'>(this, 'dangling', new Map());
  }
}
