// A value as the calls that will write it. All namespaces are declared on the outermost tag, which comes first, so the
// value is gone through before anything is written. An iterable could not be gone through a second time.
import type { InternalWriter } from '../../contracts/internal-writer.js';
import type { Markup } from '../../object/value-kinds.js';
import { TreeElement } from '../../tree/elements/tree-element.js';
import type { SchemaModel } from '../model/components.js';
import type { PlainProof } from '../validate/plain-proof.js';
import { NamespacePlan, type Prefixes } from './namespace-plan.js';
import { PlacedTree } from './placed-tree.js';
import type { BoundName } from './shape.js';
import type { PendingText } from './value-forms.js';

const START = 0;
const ATTRIBUTE = 1;
const TEXT = 2;
const END = 3;
const LEAF = 4;
const MIXED = 5;
const TREE = 6;
const MARKUP = 7;

const FIRST_PAGE = 3 * 32;
const LARGEST_PAGE = 3 * 2048;

/** The calls for some elements, and the namespaces that they need. */
export class Tape {
  /** Each call is its code, a name and its data. To grow one array, or keep an object for each, costs more than a call. */
  private page: unknown[] = new Array(FIRST_PAGE);
  private readonly pages = [this.page];
  /** How much of the last page is filled. */
  private size = 0;
  private readonly plan: NamespacePlan;

  /** `proof` is shown each call for as long as it holds. */
  constructor(
    private readonly model: SchemaModel,
    private readonly proof: PlainProof | undefined,
  ) {
    this.plan = new NamespacePlan(model);
  }

  start(name: BoundName): void {
    this.plan.needElement(name.namespaceURI);
    this.add(START, name, undefined);
    if (this.proof?.holds) this.proof.start(name);
  }

  attribute(name: BoundName, text: PendingText): void {
    if (name.namespaceURI !== '') this.plan.needAttribute(name.namespaceURI);
    this.add(ATTRIBUTE, name, this.noted(text));
    if (this.proof?.holds) this.proof.attribute(name, text as string);
  }

  text(text: PendingText): void {
    this.add(TEXT, undefined, this.noted(text));
    if (this.proof?.holds) this.proof.text(text as string);
  }

  end(): void {
    this.add(END, undefined, undefined);
    if (this.proof?.holds) this.proof.end();
  }

  /** An element with only text. */
  leaf(name: BoundName, text: PendingText): void {
    this.plan.needElement(name.namespaceURI);
    this.add(LEAF, name, this.noted(text));
    if (this.proof?.holds) this.proof.leaf(name, text as string);
  }

  /** Says that the element just started is mixed, so that any blank in it would be read as its text. */
  mixed(): void {
    this.add(MIXED, undefined, undefined);
  }

  markup(markup: Markup): void {
    if (this.proof) this.proof.holds = false;
    if (markup instanceof TreeElement) this.add(TREE, undefined, new PlacedTree(markup, this.model, this.plan));
    else this.add(MARKUP, undefined, markup);
  }

  /** Makes the calls where the writer stands, which must be outside a start tag. */
  play(writer: InternalWriter): void {
    const prefixes = this.plan.choose(writer);
    let depth = 0;
    for (const page of this.pages)
      depth = play(page, page === this.page ? this.size : page.length, depth, writer, prefixes);
  }

  private add(call: number, name: BoundName | undefined, data: PendingText | PlacedTree | Markup | undefined): void {
    if (this.size === this.page.length) {
      this.page = new Array(Math.min(4 * this.size, LARGEST_PAGE));
      this.pages.push(this.page);
      this.size = 0;
    }
    const { page, size } = this;
    page[size] = call;
    page[size + 1] = name;
    page[size + 2] = data;
    this.size = size + 3;
  }

  private noted(text: PendingText): PendingText {
    if (typeof text === 'string') return text;
    if (this.proof) this.proof.holds = false;
    for (const item of text) if (typeof item !== 'string') this.plan.needElement(item.namespaceURI);
    return text;
  }
}

/** Makes the calls on a page, inside `outerDepth` elements of its tape. Returns how many are then open. */
function play(
  page: readonly unknown[],
  size: number,
  outerDepth: number,
  writer: InternalWriter,
  prefixes: Prefixes,
): number {
  let depth = outerDepth;
  for (let at = 0; at < size; at += 3) {
    const call = page[at];
    const name = page[at + 1] as BoundName;
    const data = page[at + 2];
    if (call === LEAF && depth > 0) writer.writeElement(prefixes.ofElement(name), prefixes.spell(data as PendingText));
    else if (call === START || call === LEAF) {
      writer.writeStartElement(prefixes.ofElement(name));
      if (depth === 0) for (const [prefix, uri] of prefixes.declarations) writer.writeNamespace(prefix, uri);
      if (call === START) depth++;
      else writer.writeCharacters(prefixes.spell(data as PendingText)).writeEndElement();
    } else if (call === END) {
      depth--;
      writer.writeEndElement();
    } else if (call === ATTRIBUTE)
      writer.writeAttribute(prefixes.ofAttribute(name), prefixes.spell(data as PendingText));
    else if (call === TEXT) writer.writeCharacters(prefixes.spell(data as PendingText));
    else if (call === TREE) (data as PlacedTree).write(writer, depth > 0 ? prefixes : undefined);
    else if (call === MARKUP) (data as Markup).writeTo(writer);
    else if (writer.getProperty('indent') !== undefined) writer.preserveSpace();
  }
  return depth;
}
