/** The value of an element that has not ended yet. There is one for each depth, used again and again. */
export class OpenValue {
  /** `''` for what stands around the root. */
  key = '';
  /** Its attributes and children. Absent while it has neither. */
  members: Record<string, unknown> | undefined = undefined;
  /** Its `#content`, once it is known to have one. */
  content: unknown[] | undefined = undefined;
  /** The text since its last tag. */
  text = '';
  /** Whether it has had CDATA or an entity reference, beside which no blank is layout. */
  hasLiteralText = false;
  hasChild = false;
  isMixed = false;
  /** Whether the indenter would leave all blanks in it alone: it is mixed, in a mixed element, or under `xml:space`. */
  keepsBlanks = false;
  /** What the blanks between its children have had so far. Without a line break, they separate words. */
  blanks: 'none' | 'spaces' | 'line-break' = 'none';
  /** The blank before its open child. */
  blank = '';
  /** Where its entries in the log of children begin. */
  logStart = 0;
  /** The array that its last child went into, and the key of that child: 1.5% on the benchmark's `object`, `real`. */
  lastArray: unknown[] | undefined = undefined;
  lastKey = '';

  // What the options make of it.
  isArrayItem = false;
  isOrdered = false;
  isNil = false;
  conversion: ((text: string) => unknown) | undefined = undefined;
  /** Throws if an attribute has this key. Set only where the options let a child or the text have such a key. */
  refuseClash: ((key: string) => void) | undefined = undefined;
  /** Under the option `namespaces`, the namespace of a key without a prefix in it, where that is known. */
  defaultURI: string | undefined = undefined;

  /** Makes it the value of a new element, with nothing in it. */
  reset(keepsBlanks: boolean, logStart: number): void {
    this.members = this.content = this.lastArray = this.conversion = this.refuseClash = undefined;
    this.hasLiteralText = this.hasChild = this.isMixed = this.isOrdered = this.isNil = false;
    this.blanks = 'none';
    this.text = '';
    this.keepsBlanks = keepsBlanks;
    this.logStart = logStart;
  }
}
