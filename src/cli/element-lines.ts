import type { InternalCursor } from '../contracts/internal-cursor.js';
import type { TreeElement } from '../elements/tree-element.js';
import { INTERNAL_OPTIONS } from '../options/option-set.js';
import type { PathNamespaces } from '../path/path.js';
import { isBlank, type XMLVersion } from '../syntax/characters.js';
import { asksToPreserveSpace, XML_SPACE } from '../syntax/xml-space.js';
import { KeptBlanks } from '../tree/kept-blanks.js';
import { MatchedTrees } from '../tree/read-elements.js';
import { createStringWriter } from '../writer/string-writer.js';

const AS_IT_IS = { fragment: true, invalidCharacters: 'replace', omitXMLDeclaration: true } as const;
const MINIFIED = { ...AS_IT_IS, indent: 0, [INTERNAL_OPTIONS]: { minify: true } } as const;

/** What the elements around a match say about its blanks. It remembers each ancestor, which many matches share. */
export class Surroundings {
  private readonly known = new WeakMap<TreeElement, 'layout' | 'mixed' | 'preserved'>();

  /** What blanks are inside `element`. */
  within(element: TreeElement | undefined): 'layout' | 'mixed' | 'preserved' {
    const unknown: TreeElement[] = [];
    let outer = element;
    for (; outer && !this.known.has(outer); outer = outer.parent) unknown.push(outer);
    let blanks = (outer && this.known.get(outer)) ?? 'layout';
    for (const each of unknown.reverse()) {
      if (asksToPreserveSpace(XML_SPACE, each.attributes[XML_SPACE] ?? '')) blanks = 'preserved';
      else if (blanks === 'layout' && each.children.some(isText)) blanks = 'mixed';
      this.known.set(each, blanks);
    }
    return blanks;
  }
}

function isText(child: unknown): boolean {
  return typeof child === 'string' && !isBlank(child);
}

/** An element to print, and whether the text around it makes its blanks text too. */
export interface PlacedElement {
  readonly element: TreeElement;
  isInText: boolean;
}

/** Makes a tree of each match on a stream, and notes which of them stand in mixed content. */
export class PlacedTrees extends MatchedTrees {
  private readonly blanks = new KeptBlanks();
  private readonly surroundings = new Surroundings();
  /** The matches since the last `forget` that no text has claimed, and where those in each open element start. */
  private unclaimed: PlacedElement[] = [];
  private readonly firsts: number[] = [];

  constructor(
    private readonly events: InternalCursor,
    namespaces: PathNamespaces,
  ) {
    super(events, namespaces);
  }

  /** A match that has just ended, with its place. Text that follows it in an open element can still claim it. */
  place(element: TreeElement): PlacedElement {
    const placed = { element, isInText: this.blanks.areKept || this.surroundings.within(element.parent) !== 'layout' };
    if (!placed.isInText) this.unclaimed.push(placed);
    return placed;
  }

  /** Lets go of the matches that were printed. */
  forget(): void {
    this.unclaimed = [];
    this.firsts.fill(0);
  }

  override enter(): void {
    super.enter();
    this.blanks.enter(this.events);
    this.firsts.push(this.unclaimed.length);
  }

  override leave(): void {
    super.leave();
    this.blanks.leave();
    this.firsts.pop();
  }

  noteText(): void {
    this.blanks.noteText(this.events);
    if (!this.blanks.areKept) return;
    for (const placed of this.unclaimed.splice(this.firsts.at(-1) ?? 0)) placed.isInText = true;
  }

  override fromTree(tree: TreeElement, matches: readonly TreeElement[]): Iterable<TreeElement> {
    // Their ancestors are about to lose their content.
    for (const { parent } of matches) this.surroundings.within(parent);
    return super.fromTree(tree, matches);
  }
}

/** A line for each element: without layout, and with the line breaks of its text as references. */
export function elementLines(
  all: readonly PlacedElement[],
  version: XMLVersion,
  surroundings = new Surroundings(),
): string {
  let lines = '';
  // A writer for each would take most of the time. A tree writes no comment, so one can mark where a line ends.
  for (let at = 0; at < all.length; ) {
    const { isInText } = all[at];
    const writer = createStringWriter({ ...(isInText ? AS_IT_IS : MINIFIED), version });
    for (; at < all.length && all[at].isInText === isInText; at++) {
      const { element } = all[at];
      if (isInText && surroundings.within(element.parent) === 'preserved') element.attributes[XML_SPACE] ??= 'preserve';
      element.writeTo(writer);
      writer.writeComment('');
    }
    lines += writer.toString().replaceAll('\n', '&#xA;').replaceAll('<!---->', '\n');
  }
  return lines;
}
