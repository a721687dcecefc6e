import { commonItems } from './common-items.js';
import type { ComparedNode } from './compared-node.js';

/** Two nodes that stand for each other, or one that has no counterpart. */
export type Pair = readonly [actual: ComparedNode | undefined, expected: ComparedNode | undefined];

type Nodes = readonly ComparedNode[];

/** Finds which children of two elements stand for each other. It gives equal nodes one number. */
export class Pairing {
  private readonly numbers = new Map<string, number>();
  /** The number of each element with all that is in it: where blanks do not count, and where they do. */
  private readonly wholes = [new Map<ComparedNode, number>(), new Map<ComparedNode, number>()];

  /**
   * The pairs that differ, in document order. Equal nodes are matched first. Those between them go by their start
   * tags, then by their names, then by their kinds.
   */
  unequalPairs(actual: Nodes, expected: Nodes, keepsBlanks: boolean): Pair[] {
    if (actual.length === 1 && expected.length === 1 && actual[0].kind === expected[0].kind) {
      return [[actual[0], expected[0]]];
    }
    const likenesses: ((node: ComparedNode) => number)[] = [
      (node) => this.ofWhole(node, keepsBlanks),
      (node) => this.ofTag(node),
      ({ kind, name, namespaceURI }) => this.of(`${kind} ${this.ofName(name, namespaceURI)}`),
      (node) => this.of(node.kind),
    ];
    const pairs: Pair[] = [];
    const pairUp = (left: Nodes, right: Nodes, level: number): void => {
      if (level === 1 && (isPartedText(left, right) || isPartedText(right, left))) {
        pairUp(left.filter(isMarkup), right.filter(isMarkup), level);
      } else if (left.length === 0 || right.length === 0 || level === likenesses.length) {
        for (const node of left) pairs.push([node, undefined]);
        for (const node of right) pairs.push([undefined, node]);
      } else {
        let start1 = 0;
        let start2 = 0;
        for (const [at1, at2] of commonItems(left.map(likenesses[level]), right.map(likenesses[level]))) {
          if (at1 > start1 || at2 > start2) pairUp(left.slice(start1, at1), right.slice(start2, at2), level + 1);
          if (level > 0) pairs.push([left[at1], right[at2]]);
          start1 = at1 + 1;
          start2 = at2 + 1;
        }
        pairUp(left.slice(start1), right.slice(start2), level + 1);
      }
    };
    pairUp(actual, expected, 0);
    return pairs;
  }

  private of(key: string): number {
    let number = this.numbers.get(key);
    if (number === undefined) {
      number = this.numbers.size;
      this.numbers.set(key, number);
    }
    return number;
  }

  private ofName({ localName }: ComparedNode['name'], namespaceURI: string): number {
    return namespaceURI === '' ? this.of(localName) : this.of(`${this.of(namespaceURI)} ${localName}`);
  }

  /** Of an element's name and attributes, and of the whole of any other node. */
  private ofTag({ kind, name, namespaceURI, text, attributes }: ComparedNode): number {
    let key = `<${kind[0]}${this.ofName(name, namespaceURI)} ${text}`;
    // No text holds U+0000.
    for (const attribute of attributes)
      key += `\0${this.ofName(attribute, attribute.namespaceURI)} ${attribute.meaning}`;
    return this.of(key);
  }

  private ofWhole(top: ComparedNode, keepsBlanks: boolean): number {
    const open: { node: ComparedNode; outerKeeps: boolean; content: Nodes; numbers: number[] }[] = [];
    const enter = (node: ComparedNode, outerKeeps: boolean): number | undefined => {
      if (node.kind !== 'element' || node.children.length === 0) return this.ofTag(node);
      const known = this.wholes[Number(outerKeeps)].get(node);
      if (known === undefined)
        open.push({ node, outerKeeps, content: node.content(outerKeeps || node.isMixed), numbers: [] });
      return known;
    };
    let number = enter(top, keepsBlanks);
    while (open.length > 0) {
      const { node, outerKeeps, content, numbers } = open[open.length - 1];
      if (number !== undefined) numbers.push(number);
      if (numbers.length < content.length) number = enter(content[numbers.length], outerKeeps || node.isMixed);
      else {
        number = numbers.length === 0 ? this.ofTag(node) : this.of(`${this.ofTag(node)}>${numbers.join()}`);
        // Working it out again is dear only where there are elements inside.
        if (node.hasMarkup) this.wholes[Number(outerKeeps)].set(node, number);
        open.pop();
      }
    }
    return number as number;
  }
}

const isMarkup = ({ kind }: ComparedNode): boolean => kind !== 'text';

/** Whether `parted` is the one text of `whole` with other nodes in it, which are then all that differs. */
function isPartedText(parted: Nodes, whole: Nodes): boolean {
  if (whole.length !== 1 || isMarkup(whole[0])) return false;
  return parted.reduce((text, node) => (isMarkup(node) ? text : text + node.text), '') === whole[0].text;
}
