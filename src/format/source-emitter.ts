import type { Doctype, Emitter, StartTag } from '../contracts/emitter.js';
import type { SerializedAttribute } from '../methods/markup.js';
import type { TextOutput } from '../options/writer-options.js';
import { isBlank } from '../syntax/characters.js';

/** A tag, comment, instruction or DOCTYPE as the input has it, with the blank text before it. */
export interface SourceNode {
  /** It is `undefined` for a node that the reader has repaired. */
  readonly markup: string | undefined;
  readonly blank: string;
  readonly followsBlankLine: boolean;
}

/** Whitespace longer than this is not held for a comparison, and stays as the writer gives it. */
export const LONGEST_BLANK = 1 << 16;

/** What may be lacking even in an encoding that has the characters of markup. */
const UNUSUAL = /[^\w\s<>="'/&#;:.-]|[^\0-\x7f]/gu;
const VALUE_OR_SPACE = /"[^"]*"|'[^']*'|[ \t\n]+/g;

/**
 * Writes each node as it was spelled, in the layout that the writer's indenter has chosen. The indenter may hold
 * events back, so the nodes wait in a queue. Where the whitespace before one is not what the input had, it is layout.
 */
export class SourceEmitter implements Emitter {
  private waiting: SourceNode[] = [];
  private taken = 0;
  /** The whitespace that the writer has given since the last node. */
  private gap = '';
  private isGapCut = false;
  private isAtStart = true;
  /** Whether a line has been started since the last start tag. */
  private hasBrokenLine = true;

  /** Without `indent`, whitespace stays as it is. With `addsDeclarations`, those that the writer adds are written. */
  constructor(
    private readonly output: TextOutput,
    private readonly indent: string | undefined,
    private readonly addsDeclarations: boolean,
  ) {}

  /** Announces the node that the writer is about to be given. */
  expect(node: SourceNode): void {
    this.waiting.push(node);
  }

  /** `markup` with a reference for each character that the encoding lacks. `spell` may put more around it. */
  encodable(markup: string, spell = (reference: string) => reference): string {
    return markup.replace(UNUSUAL, (character) => {
      const codePoint = character.codePointAt(0) as number;
      return this.output.canEncode(codePoint) ? character : spell(`&#x${codePoint.toString(16).toUpperCase()};`);
    });
  }

  doctype(_doctype: Doctype, markup: string): void {
    this.writeGap(this.gapBefore(this.take()));
    this.output.write(markup);
  }

  processingInstruction(target: string, data: string): void {
    const node = this.take();
    this.writeGap(this.gapBefore(node));
    this.output.write(node.markup ?? `<?${target} ${data}?>`);
  }

  comment(text: string): void {
    const node = this.take();
    const trails = !this.isAtStart && !node.blank.includes('\n') && !this.isGapCut;
    this.writeGap(trails ? node.blank : this.gapBefore(node));
    this.output.write(`<!--${text}-->`);
  }

  startElement(tag: StartTag, empty: boolean): void {
    const { output } = this;
    const node = this.take();
    const markup = this.placeTag(node);
    this.hasBrokenLine = false;
    const end = empty ? '/>' : '>';
    output.write(markup === undefined ? `<${tag.name}` : this.encodable(markup.slice(0, -end.length)));
    for (const attribute of tag.attributes) {
      if (markup === undefined || (attribute.isRepair && this.addsDeclarations)) this.writeAttribute(attribute);
    }
    output.write(end);
  }

  endElement(tag: StartTag, empty: boolean): void {
    const node = this.take();
    // An element that holds only comments on the line of its start tag ends there too.
    if (!this.hasBrokenLine && !node.blank.includes('\n') && !this.isGapCut) this.gap = node.blank;
    const markup = this.placeTag(node);
    if (!empty) this.output.write(markup ?? `</${tag.name}>`);
    this.hasBrokenLine = true;
  }

  text(text: string): void {
    if (!isBlank(text)) {
      this.writeGap(this.gap);
      this.output.writeText(text);
      return;
    }
    this.gap += text;
    if (this.gap.length <= LONGEST_BLANK) return;
    this.writeGap(this.gap);
    this.isGapCut = true;
  }

  space(text: string): void {
    this.text(text);
  }

  raw(markup: string): void {
    this.writeGap(this.gap);
    this.output.write(markup);
  }

  endDocument(): void {
    this.writeGap(this.gap);
  }

  private take(): SourceNode {
    const node = this.waiting[this.taken++];
    if (this.taken * 2 >= this.waiting.length) {
      this.waiting = this.waiting.slice(this.taken);
      this.taken = 0;
    }
    return node;
  }

  private gapBefore({ blank, followsBlankLine }: SourceNode): string {
    const { gap } = this;
    const isLayout = gap !== blank && gap.startsWith('\n') && !this.isGapCut;
    return isLayout && followsBlankLine ? `\n${gap}` : gap;
  }

  /** Writes the gap before a tag, and returns the tag. If it starts a line, its other lines are one level deeper. */
  private placeTag(node: SourceNode): string | undefined {
    const { indent } = this;
    const gap = this.gapBefore(node);
    const lineEnd = gap.lastIndexOf('\n');
    const startsLine = lineEnd >= 0 || this.isAtStart;
    this.writeGap(gap);
    if (!startsLine || indent === undefined || !node.markup?.includes('\n')) return node.markup;
    const lineStart = `\n${gap.slice(lineEnd + 1)}${indent}`;
    return node.markup.replace(VALUE_OR_SPACE, (found) => {
      if (found[0] === '"' || found[0] === "'" || !found.includes('\n')) return found;
      return hasBlankLine(found) ? `\n${lineStart}` : lineStart;
    });
  }

  private writeGap(gap: string): void {
    this.output.write(gap);
    this.hasBrokenLine ||= gap.includes('\n');
    this.gap = '';
    this.isGapCut = this.isAtStart = false;
  }

  private writeAttribute({ name, value = '', parts = [value] }: SerializedAttribute): void {
    this.output.write(` ${name}="`);
    for (const part of parts) {
      if (typeof part === 'string') this.output.writeAttributeValue(part);
      else this.output.write(`&${part.entity};`);
    }
    this.output.write('"');
  }
}

/** Whether whitespace holds two line ends. */
export function hasBlankLine(blank: string): boolean {
  return blank.indexOf('\n') < blank.lastIndexOf('\n');
}
