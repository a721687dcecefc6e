import { DOCUMENT, type ElementId, type Outline } from '../outline/outline.js';
import type { Habits } from '../outline/outline-builder.js';
import type { Original } from '../tokens/original.js';
import { Kind, type Token } from '../tokens/tokens.js';
import { lineStartBefore, startsFile } from './line-breaks.js';

const LINE_END = /\r\n|\n|\r(?!$)/;
/** How many characters are searched at a time for a line end. */
const WINDOW = 1024;
const TOKENS_NOTED = 256;
const DEFAULT_INDENT = '  ';

/** How a file is written, as new content is to follow it. What takes a search is found when it is first needed. */
export class Style {
  /** The quote that most attributes have; without any, that of the XML declaration. */
  readonly quote: string;
  readonly emptyElements: 'spaced' | 'self-closing';
  /** The first line end, or `''` in a file of one line. */
  private firstLineEnd: string | undefined;
  private firstIndent: string | undefined;

  constructor(
    private readonly original: Original,
    private readonly outline: Outline,
    { singleQuotes, spacedEnds }: Habits,
  ) {
    const { tokens } = outline;
    const first = tokens.next(outline.tagEnd(DOCUMENT));
    const declaresSingle = tokens.kind(first) === Kind.prolog && /^<\?xml[^"]*'/.test(tokens.markup(first));
    this.quote = singleQuotes > 0 || (singleQuotes === 0 && declaresSingle) ? "'" : '"';
    this.emptyElements = spacedEnds > 0 ? 'spaced' : 'self-closing';
  }

  /** The line end near the start tag of an element, else the file's first, else a line feed. */
  lineEndAt(element: ElementId): string {
    const start = this.outline.offset(element);
    return LINE_END.exec(this.original.slice(start, start + WINDOW))?.[0] ?? (this.findFirstLineEnd() || '\n');
  }

  /** The blanks before a node that starts a line. The first node of a file of several lines does. */
  marginOf(node: Token): string | undefined {
    const { outline } = this;
    if (startsFile(outline, node)) return this.findFirstLineEnd() ? '' : undefined;
    return lineStartBefore(outline.tokens, node)?.margin;
  }

  /** What a level adds to `margin`, which is that of a child of `parent`: what the parent's level adds, or else the file's. */
  indentInside(parent: ElementId, margin: string | undefined): string {
    const indent = this.indentFrom(parent, margin);
    if (indent) return indent;
    this.firstIndent ??= this.findFirstIndent(Infinity) ?? DEFAULT_INDENT;
    return this.firstIndent;
  }

  /** Looks for the file's indent near its start, before edits remove the only elements that show it. */
  noteIndent(): void {
    this.firstIndent ??= this.findFirstIndent(TOKENS_NOTED) || undefined;
  }

  private indentFrom(parent: ElementId, margin: string | undefined): string | undefined {
    if (parent === DOCUMENT || margin === undefined) return undefined;
    const { outline } = this;
    const outer = this.marginOf(outline.start(parent)) ?? (outline.parent(parent) === DOCUMENT ? '' : undefined);
    return outer !== undefined && margin.startsWith(outer) ? margin.slice(outer.length) : undefined;
  }

  /** The first indent that is not empty. It is empty in a file whose nested elements all start in the first column. */
  private findFirstIndent(mostTokens: number): string | undefined {
    const { outline } = this;
    const { tokens } = outline;
    const end = outline.end(DOCUMENT);
    let first: string | undefined;
    let token = outline.tagEnd(DOCUMENT);
    for (let count = 0; count < mostTokens && token !== end && !first; count++, token = tokens.next(token)) {
      if (tokens.kind(token) !== Kind.start) continue;
      const parent = outline.parent(tokens.owner(token));
      // The root shows no indent, and to find its margin can take a search of the whole file.
      if (parent !== DOCUMENT) first = this.indentFrom(parent, this.marginOf(token)) ?? first;
    }
    return first;
  }

  private findFirstLineEnd(): string {
    const { original } = this;
    for (let at = 0; this.firstLineEnd === undefined; at += WINDOW) {
      const text = original.slice(at, at + WINDOW + 1);
      this.firstLineEnd = LINE_END.exec(text)?.[0];
      if (text.length <= WINDOW) this.firstLineEnd ??= text.endsWith('\r') ? '\r' : '';
    }
    return this.firstLineEnd;
  }
}
