import { setOwn } from '../engine/records.js';
import { detach } from '../engine/strings.js';
import { CONTENT_KEY } from './options.js';

type Members = Record<string, unknown>;

const ENTRY_SIZE = 4;
/** The elements in the 64 KiB that the indenter looks ahead, if all are as short as `<a/>`. */
const LOOK_AHEAD = ENTRY_SIZE * (1 << 14);

/** The array of a log that is done with. To use it again gains 3% on the benchmark's `object`, `real`. */
let spareEntries: unknown[] | undefined;

/** An item of `#content` for a child element. */
export function contentItem(key: string, value: unknown): Members {
  const item = {};
  setOwn(item, key, value);
  return item;
}

/**
 * What grouping by name has lost: the order of children, and the blanks between them. An element's first text can
 * come after its children, and then it needs both back, for itself and for the elements in it.
 */
export class ChildLog {
  /** Where the next entry goes. */
  end = 0;
  /** How far the entries that are forgotten went. */
  private used = 0;
  /** Four items to an entry, since an object for each would cost as much as the value that it is about. */
  private readonly entries = spareEntries ?? [];

  constructor() {
    spareEntries = undefined;
  }

  /** Notes a child of `owner` and the blank before it, or without a `key` the blank after its last child. */
  add(owner: Members, blank: string, key: string | undefined, value: unknown): void {
    const { entries, end } = this;
    entries[end] = owner;
    entries[end + 1] = blank;
    entries[end + 2] = key;
    entries[end + 3] = value;
    this.end = end + ENTRY_SIZE;
  }

  /** Forgets the entries from `start` on. */
  forget(start: number): void {
    if (this.end > this.used) this.used = this.end;
    this.end = start;
  }

  /** Ends the use of this log. */
  release(): void {
    this.forget(0);
    if (this.entries.length <= 2 * LOOK_AHEAD) spareEntries = this.entries.fill(undefined, 0, this.used);
  }

  /** Whether so much has come since `start` that the indenter, too, would no longer take blanks back. */
  isPastLookAhead(start: number): boolean {
    return this.end - start > LOOK_AHEAD;
  }

  /**
   * Gives `#content` in place of their children's keys to `mixed`, whose entries begin at `start`, and to each object
   * in it that has lost a blank. Returns the content of `mixed`, and forgets the entries.
   */
  restore(mixed: Members, start: number): unknown[] {
    const { entries, end } = this;
    const content: unknown[] = [];
    const contents = new Map([[mixed, content]]);
    for (let at = start; at < end; at += ENTRY_SIZE) {
      const owner = entries[at] as Members;
      if (entries[at + 1] !== '' && !contents.has(owner)) contents.set(owner, []);
    }
    for (let at = start; at < end; at += ENTRY_SIZE) {
      const owner = entries[at] as Members;
      const items = contents.get(owner);
      if (!items) continue;
      if (entries[at + 1] !== '') items.push(detach(entries[at + 1] as string));
      const key = entries[at + 2] as string | undefined;
      if (key === undefined) continue;
      items.push(contentItem(key, entries[at + 3]));
      if (owner[CONTENT_KEY] === undefined) delete owner[key];
    }
    for (const [owner, items] of contents) owner[CONTENT_KEY] = items;
    this.forget(start);
    return content;
  }
}
