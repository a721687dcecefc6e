import { commonItems } from './common-items.js';
import { type ComparedAttribute, type ComparedNode, isNamesake } from './compared-node.js';

/** Two nodes that stand for each other, or one that has no counterpart. */
export type Pair = readonly [actual: ComparedNode | undefined, expected: ComparedNode | undefined];

type Nodes = readonly ComparedNode[];

/** Numbers the nodes of two lists, so that those which are alike in some way have one number. */
type Likeness = (left: Nodes, right: Nodes) => [left: number[], right: number[]];

/** Finds which children of two elements stand for each other. It gives equal nodes one number. */
export class Pairing {
  private readonly numbers = new Map<string, number>();
  /** The number of each element with all that is in it: where blanks do not count, and where they do. */
  private readonly wholes = [new Map<ComparedNode, number>(), new Map<ComparedNode, number>()];

  /**
   * The pairs that differ, in document order. Equal nodes are matched first. Those between them go by what only they
   * share, then by their start tags, then by their names, then by their kinds.
   */
  unequalPairs(actual: Nodes, expected: Nodes, keepsBlanks: boolean): Pair[] {
    if (actual.length === 1 && expected.length === 1 && actual[0].kind === expected[0].kind) {
      return [[actual[0], expected[0]]];
    }
    const each =
      (numberOf: (node: ComparedNode) => number): Likeness =>
      (left, right) => [left.map(numberOf), right.map(numberOf)];
    const likenesses: Likeness[] = [
      each((node) => this.ofWhole(node, keepsBlanks)),
      (left, right) => this.ofKin(left, right, keepsBlanks),
      each((node) => this.ofTag(node)),
      each(({ kind, name, namespaceURI }) => this.of(`${kind} ${this.ofName(name, namespaceURI)}`)),
      each((node) => this.of(node.kind)),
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
        for (const [at1, at2] of commonItems(...likenesses[level](left, right))) {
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
    for (const attribute of attributes) key += this.keyOf(attribute);
    return this.of(key);
  }

  /** No text holds U+0000. */
  private keyOf(attribute: ComparedAttribute): string {
    return `\0${this.ofName(attribute, attribute.namespaceURI)} ${attribute.meaning}`;
  }

  /**
   * Tells a changed record from a new one beside it. Two are kin if they have the most attributes and children that
   * no other in either list has, such as a key. Lists of one length have no kin, and go by position.
   */
  private ofKin(left: Nodes, right: Nodes, keepsBlanks: boolean): ReturnType<Likeness> {
    if (left.length === right.length) return [[], []];
    const [owners1, owners2] = [left, right].map((nodes) => {
      const owners = new Map<number, number>();
      for (const [at, node] of nodes.entries()) {
        for (const part of this.ofParts(node, keepsBlanks)) owners.set(part, (owners.get(part) ?? at) === at ? at : -1);
      }
      return owners;
    });
    const votes = new Map<number, number>();
    for (const [part, at1] of owners1) {
      const at2 = owners2.get(part) ?? -1;
      const pair = at1 * right.length + at2;
      if (at1 >= 0 && at2 >= 0 && isNamesake(left[at1], right[at2])) votes.set(pair, (votes.get(pair) ?? 0) + 1);
    }
    const kin = left.map(() => -1);
    const taken = new Set<number>();
    for (const [pair] of [...votes].sort((a, b) => b[1] - a[1])) {
      const [at1, at2] = [Math.floor(pair / right.length), pair % right.length];
      if (kin[at1] >= 0 || taken.has(at2)) continue;
      kin[at1] = at2;
      taken.add(at2);
    }
    return [kin, right.map((_, at) => at)];
  }

  /** Of each attribute and each child. */
  private ofParts(node: ComparedNode, keepsBlanks: boolean): number[] {
    const keepsInside = keepsBlanks || node.isMixed;
    return [
      ...node.attributes.map((attribute) => this.of(this.keyOf(attribute))),
      ...node.content(keepsInside).map((child) => this.ofWhole(child, keepsInside)),
    ];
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
