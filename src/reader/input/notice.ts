/** How much may stand before a declaration that still counts. */
const LONGEST_NOTICE = 2 ** 16;

/** The elements that a server's notice starts with. A document with any other root is not held back. */
const FIRST_ELEMENT = /^(?:b|br|center|div|font|h[1-6]|hr|html|i|link|meta|p|pre|script|span|strong|style|table)$/;
const WITHOUT_END = /^(?:br|hr|img|link|meta)$/;
const DECLARATION = /^<\?xml\s/;
const TAG = /^<(\/?)([^\s/>]*)/;
/** What can hold a `<?xml` that is no declaration, and how it ends. */
const DELIMITED = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
] as const;

/**
 * Under `recover`, finds an XML declaration after what a server printed before it: text, comments, and HTML whose
 * elements have ended. A declaration inside an element is that of a pasted document, and no reason to drop anything.
 */
export class NoticeFinder {
  /** All that has been given. */
  text = '';
  private index = 0;
  private hasElement = false;
  /** The name of the open outermost element, and how many of that name are open. */
  private openName = '';
  private openCount = 0;

  /** Without `takesMarkup`, a notice is only text: any element may then be part of the input. */
  constructor(private readonly takesMarkup: boolean) {}

  /** Takes more text. Returns the index of the declaration, 0 if there is none, or `undefined` if it needs more. */
  find(more: string, isLast: boolean): number | undefined {
    this.text += more;
    const text = this.text.slice(0, LONGEST_NOTICE);
    for (let start = text.indexOf('<', this.index); start >= 0; start = text.indexOf('<', this.index)) {
      const [opener, closer] = DELIMITED.find(([each]) => text.startsWith(each, start)) ?? ['<', '>'];
      const end = text.indexOf(closer, start + opener.length);
      if (end < 0) break;
      const markup = text.slice(start, end + closer.length);
      if (DECLARATION.test(markup)) return this.openCount === 0 ? start : 0;
      if (!this.takesMarkup || (closer === '>' && !this.takeTag(markup))) return 0;
      // What is no tag may be a `<` in the text of the notice.
      this.index = closer === '>' ? start + 1 : end;
    }
    return isLast || text.length === LONGEST_NOTICE ? 0 : undefined;
  }

  /** Returns false if the tag shows that there is no notice. */
  private takeTag(tag: string): boolean {
    const [, slash, name] = TAG.exec(tag.toLowerCase()) as RegExpExecArray;
    if (name === '') return true;
    if (!this.hasElement && !FIRST_ELEMENT.test(name)) return false;
    this.hasElement = true;
    if (tag.endsWith('/>') || WITHOUT_END.test(name)) return true;
    if (this.openCount === 0) this.openName = name;
    if (name === this.openName) this.openCount = Math.max(this.openCount + (slash ? -1 : 1), 0);
    return true;
  }
}
