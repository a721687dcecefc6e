import type { ResolvedName } from '../contracts/emitter.js';
import { isBlank } from '../syntax/characters.js';

/** An attribute that counts. */
export interface ComparedAttribute extends ResolvedName {
  readonly text: string;
  /** What is compared: the text, but for an `xsi:type` with a namespace in place of its prefix. */
  readonly meaning: string;
}

const NONE: never[] = [];
const LINE_BREAK_AND_MARGIN = /^\n[ \t]*$/;

/** A node of either input, with no more than a comparison needs. One class serves all kinds. */
export class ComparedNode {
  /** Sorted by local name and namespace. */
  attributes: readonly ComparedAttribute[] = NONE;
  /** All of them, so that positions are those of the input. */
  children: ComparedNode[] = NONE;
  /** Whether the options leave it out. */
  isIgnored = false;
  /** Whether it has text that is not blank, or `xml:space="preserve"`. */
  isTextual = false;
  /** What it has of blank text. */
  blanks: 'none' | 'spaces' | 'line-break' = 'none';
  /** Whether it has a child that is no text. */
  hasMarkup = false;
  hasIgnored = false;

  /** The name of an instruction is its target. `text` is `''` for a document and an element. */
  constructor(
    readonly kind: 'document' | 'element' | 'text' | 'comment' | 'processingInstruction',
    readonly name: Omit<ResolvedName, 'namespaceURI'>,
    readonly namespaceURI: string,
    readonly text: string,
  ) {}

  /** Gives it its children. */
  finish(children: ComparedNode[]): void {
    this.children = children;
    for (const { kind, text, isIgnored } of children) {
      this.hasIgnored ||= isIgnored;
      if (kind !== 'text') this.hasMarkup = true;
      else if (!isBlank(text)) this.isTextual = true;
      else if (this.blanks !== 'line-break') this.blanks = /[\n\r]/.test(text) ? 'line-break' : 'spaces';
    }
  }

  /** Makes each of its texts a node of its own, which can then have a position. Equal ones may have shared one. */
  separateTexts(): void {
    if (!this.hasMarkup) return;
    const copy = ({ name, text }: ComparedNode): ComparedNode => new ComparedNode('text', name, '', text);
    this.children = this.children.map((child) => (child.kind === 'text' ? copy(child) : child));
  }

  /** Whether blank text is content here and further in, as it is for `parseObject`. */
  get isMixed(): boolean {
    if (this.isTextual || this.blanks === 'none') return this.isTextual;
    return this.hasMarkup ? this.blanks === 'spaces' : !LINE_BREAK_AND_MARGIN.test(this.children[0].text);
  }

  /** The children that count. Texts that only what is ignored has parted are one, in the place of the first. */
  content(keepsBlanks: boolean): readonly ComparedNode[] {
    const dropsBlanks = !keepsBlanks && this.blanks !== 'none';
    if (!this.hasIgnored && !dropsBlanks) return this.children;
    const content = this.hasIgnored ? joinTexts(this.children.filter((child) => !child.isIgnored)) : this.children;
    return dropsBlanks ? content.filter(({ kind, text }) => kind !== 'text' || !isBlank(text)) : content;
  }

  /** For a text that `content` has joined, the first of its parts. */
  get original(): ComparedNode {
    return this.kind === 'text' ? (this.children[0] ?? this) : this;
  }
}

function joinTexts(nodes: readonly ComparedNode[]): ComparedNode[] {
  const joined: ComparedNode[] = [];
  for (const node of nodes) {
    const last = joined.at(-1);
    if (node.kind !== 'text' || last?.kind !== 'text') joined.push(node);
    else {
      const text = new ComparedNode('text', last.name, '', last.text + node.text);
      text.children = [last.original];
      joined[joined.length - 1] = text;
    }
  }
  return joined;
}

/** Whether two nodes are of one kind and have one expanded name. */
export function isNamesake(a: ComparedNode, b: ComparedNode): boolean {
  return a.kind === b.kind && a.name.localName === b.name.localName && a.namespaceURI === b.namespaceURI;
}

/** The order of `attributes`. It is 0 for one expanded name. */
export function compareNames(a: ResolvedName, b: ResolvedName): number {
  if (a.localName !== b.localName) return a.localName < b.localName ? -1 : 1;
  return a.namespaceURI === b.namespaceURI ? 0 : a.namespaceURI < b.namespaceURI ? -1 : 1;
}
