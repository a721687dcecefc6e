import { Kind, type Token } from '../tokens/tokens.js';
import type { ElementId, Outline, OutlineAttribute } from './outline.js';

/** A tag with more attributes than this gets an index. */
const MOST_SCANNED = 32;

/** Finds the attributes of a tag by local name, so that an edit takes the same time however many the tag has. */
export class AttributeIndex {
  private readonly wideTags = new Map<ElementId, Map<string, Token[]>>();

  constructor(private readonly outline: Outline) {}

  /** The attributes and declarations of `element` that have this local name, defaults included. */
  namesakes(element: ElementId, localName: string): OutlineAttribute[] {
    const { outline } = this;
    const specified = this.tokensNamed(element, localName).map((token) => outline.attributeAt(token));
    return outline.withDefaults(element, specified).filter(({ name }) => name.localName === localName);
  }

  /** Notes an attribute that has been put into the tag of `element`. */
  add(element: ElementId, attribute: Token): void {
    const index = this.wideTags.get(element);
    const { localName } = this.outline.nameAt(attribute);
    index?.set(localName, [...(index.get(localName) ?? []), attribute]);
  }

  /** Notes an attribute that has been taken out of the tag of `element`. */
  delete(element: ElementId, attribute: Token): void {
    const namesakes = this.wideTags.get(element)?.get(this.outline.nameAt(attribute).localName);
    namesakes?.splice(namesakes.indexOf(attribute), 1);
  }

  private tokensNamed(element: ElementId, localName: string): Token[] {
    const index = this.wideTags.get(element);
    if (index) return index.get(localName) ?? [];
    const { outline } = this;
    const { tokens } = outline;
    const all: Token[] = [];
    let token = tokens.next(outline.start(element));
    for (; tokens.kind(token) === Kind.attribute; token = tokens.next(tokens.next(token))) all.push(token);
    if (all.length > MOST_SCANNED) {
      this.wideTags.set(element, new Map());
      for (const attribute of all) this.add(element, attribute);
    }
    return all.filter((attribute) => outline.nameAt(attribute).localName === localName);
  }
}
