import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import type { ElementTarget, XMLElement } from './xml-element.js';

/** A comment or an instruction, which `children` leaves out, and which XPath and a canonical form need. */
export class Aside {
  /** The next element among its siblings, or `undefined` if there is none. It goes where that goes. */
  before: XMLElement | undefined = undefined;

  /** `target` is `undefined` for a comment. `offset` is the length of the text since the last tag. */
  constructor(
    readonly target: string | undefined,
    readonly text: string,
    readonly offset: number,
  ) {}

  writeTo(target: ElementTarget): void {
    // Only a whole writer can say that its method is canonical.
    const writer = target as XMLStreamWriter;
    if (this.target === undefined) writer.writeComment(this.text);
    else writer.writeProcessingInstruction(this.target, this.text);
  }
}

type Children = readonly (XMLElement | string)[];

/** An element's asides by the element that they stand before. They never change once it is read. */
const indexes = new WeakMap<readonly Aside[], Map<XMLElement | undefined, Aside[]>>();

/** The index of the first element from `start` on, or the length. What lies before it is a gap between elements. */
export function endOfGap(children: Children, start: number): number {
  let end = start;
  while (typeof children[end] === 'string') end++;
  return end;
}

/** The texts and asides of the gap that begins at `start`, in their order. No text is empty. */
export function piecesOfGap(
  children: Children,
  start: number,
  asides: readonly Aside[] | undefined,
): (Aside | string)[] {
  const end = endOfGap(children, start);
  const text = end === start + 1 ? (children[start] as string) : children.slice(start, end).join('');
  const pieces: (Aside | string)[] = [];
  let taken = 0;
  for (const aside of (asides && indexOf(asides).get(children[end] as XMLElement | undefined)) ?? []) {
    // Text that was changed may have a surrogate pair across the old place.
    const cut = Math.min(text.length, aside.offset + ((text.codePointAt(aside.offset - 1) ?? 0) > 0xffff ? 1 : 0));
    if (cut > taken) pieces.push(text.slice(taken, cut));
    pieces.push(aside);
    taken = cut;
  }
  if (taken < text.length) pieces.push(text.slice(taken));
  return pieces;
}

/** `children` with the `asides` back in their places. */
export function withAsides(children: Children, asides: readonly Aside[]): (XMLElement | Aside | string)[] {
  const content: (XMLElement | Aside | string)[] = [];
  for (let at = 0; at <= children.length; at++) {
    for (const piece of piecesOfGap(children, at, asides)) content.push(piece);
    at = endOfGap(children, at);
    if (at < children.length) content.push(children[at]);
  }
  return content;
}

function indexOf(asides: readonly Aside[]): Map<XMLElement | undefined, Aside[]> {
  let index = indexes.get(asides);
  if (index === undefined) {
    index = new Map();
    for (const aside of asides) if (!index.get(aside.before)?.push(aside)) index.set(aside.before, [aside]);
    indexes.set(asides, index);
  }
  return index;
}
