import { ANY_ELEMENT, type NavigatorNode } from '../navigator/node.js';

/** An element whose text is being gathered. */
interface Gathering {
  readonly element: NavigatorNode;
  next: NavigatorNode | undefined;
  text: string;
}

/**
 * Compares the text of elements with one value, for one search. It remembers as much of each text as can matter, so
 * that asking at every level of a deep document costs no more than reading it once.
 */
export class TextComparison {
  private readonly known = new Map<unknown, string>();

  constructor(private readonly wanted: string) {}

  holdsFor(element: NavigatorNode): boolean {
    return (this.atOnce(element) ?? this.gather(element)) === this.wanted;
  }

  private atOnce(element: NavigatorNode): string | undefined {
    return element.firstElement(ANY_ELEMENT) ? this.known.get(element.identity) : (element.markedText ?? element.text);
  }

  /** The text of an element, or a beginning of it that is longer than the value. */
  private gather(outermost: NavigatorNode): string {
    const open: Gathering[] = [{ element: outermost, next: outermost.firstChild(), text: '' }];
    for (;;) {
      const top = open[open.length - 1];
      const node = top.next;
      if (node === undefined || top.text.length > this.wanted.length) {
        this.known.set(top.element.identity, top.text);
        open.pop();
        if (open.length === 0) return top.text;
        open[open.length - 1].text += top.text;
        continue;
      }
      top.next = node.nextSibling();
      const text =
        node.kind === 'element' ? this.atOnce(node) : node.kind === 'text' ? (node.markedText ?? node.text) : '';
      if (text === undefined) open.push({ element: node, next: node.firstChild(), text: '' });
      else top.text += text;
    }
  }
}
