import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import type { ElementTarget, XMLElement } from './xml-element.js';

/** A comment or an instruction, which `children` leaves out and a canonical form needs. */
export class Aside {
  /** The next element among its siblings, or `undefined` if there is none. */
  before: XMLElement | undefined = undefined;

  /** `target` is `undefined` for a comment. `offset` is the length of the text since the last tag. */
  constructor(
    private readonly target: string | undefined,
    private readonly text: string,
    readonly offset: number,
  ) {}

  writeTo(target: ElementTarget): void {
    // Only a whole writer can say that its method is canonical.
    const writer = target as XMLStreamWriter;
    if (this.target === undefined) writer.writeComment(this.text);
    else writer.writeProcessingInstruction(this.target, this.text);
  }
}

/** `children` with the `asides` back in their places. One whose next element has been removed goes with it. */
export function withAsides(
  children: readonly (XMLElement | string)[],
  asides: readonly Aside[],
): (XMLElement | Aside | string)[] {
  const byNextElement = new Map<XMLElement | undefined, Aside[]>();
  for (const aside of asides) {
    if (!byNextElement.get(aside.before)?.push(aside)) byNextElement.set(aside.before, [aside]);
  }
  const content: (XMLElement | Aside | string)[] = [];
  let text = '';
  for (const child of [...children, undefined]) {
    if (typeof child === 'string') {
      text += child;
      continue;
    }
    let start = 0;
    for (const aside of byNextElement.get(child) ?? []) {
      // Text that was changed may have a surrogate pair across the old place.
      const end = aside.offset + ((text.codePointAt(aside.offset - 1) ?? 0) > 0xffff ? 1 : 0);
      content.push(text.slice(start, end), aside);
      start = end;
    }
    content.push(text.slice(start));
    if (child) content.push(child);
    text = '';
  }
  return content;
}
