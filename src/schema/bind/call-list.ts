// A value as the calls that will write it. All namespaces are declared on the outermost tag, which comes first, so the
// value is gone through before anything is written. An iterable could not be gone through a second time.
import type { InternalWriter } from '../../contracts/internal-writer.js';
import { TreeElement } from '../../elements/tree-element.js';
import type { Markup } from '../../object/value-kinds.js';
import type { SchemaModel } from '../model/components.js';
import type { PlainProof } from '../validate/plain-proof.js';
import { NamespacePlan, type Prefixes } from './namespace-plan.js';
import { PlacedTree } from './placed-tree.js';
import type { BoundName } from './mapping.js';
import type { PendingText } from './value-forms.js';

// A call takes two slots: the name of an element and its text if that is all it has, or one of these codes and its data.
const ATTRIBUTE = 0;
const TEXT = 1;
const END = 2;
const MIXED = 3;
const TREE = 4;
const MARKUP = 5;

const FIRST_PAGE = 64;
const LARGEST_PAGE = 4096;

/** The calls for some elements, and the namespaces that they need. */
export class CallList {
  /** To grow one array, or to keep an object for each call, costs more than the call does. */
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
    this.add(name, undefined);
    if (this.proof?.holds) this.proof.start(name);
  }

  attribute(name: BoundName, text: PendingText): void {
    if (name.namespaceURI !== '') this.plan.needAttribute(name.namespaceURI);
    this.add(ATTRIBUTE, [name, this.noted(text)]);
    if (this.proof?.holds) this.proof.attribute(name, text as string);
  }

  text(text: PendingText): void {
    this.add(TEXT, this.noted(text));
    if (this.proof?.holds) this.proof.text(text as string);
  }

  end(): void {
    const { page, size } = this;
    // End tags come in runs, which one call counts.
    if (size > 0 && page[size - 2] === END) (page[size - 1] as number)++;
    else this.add(END, 1);
    if (this.proof?.holds) this.proof.end();
  }

  /** An element with only text. */
  leaf(name: BoundName, text: PendingText): void {
    this.plan.needElement(name.namespaceURI);
    this.add(name, this.noted(text));
    if (this.proof?.holds) this.proof.leaf(name, text as string);
  }

  /** Says that the element just started is mixed, so that any blank in it would be read as its text. */
  mixed(): void {
    this.add(MIXED, undefined);
  }

  markup(markup: Markup): void {
    if (this.proof) this.proof.holds = false;
    if (markup instanceof TreeElement) this.add(TREE, new PlacedTree(markup, this.model, this.plan));
    else this.add(MARKUP, markup);
  }

  /** Makes the calls where the writer stands, which must be outside a start tag. */
  play(writer: InternalWriter): void {
    const prefixes = this.plan.choose(writer);
    let depth = 0;
    for (const page of this.pages)
      depth = play(page, page === this.page ? this.size : page.length, depth, writer, prefixes);
  }

  private add(call: number | BoundName, data: unknown): void {
    if (this.size === this.page.length) {
      this.page = new Array(Math.min(4 * this.size, LARGEST_PAGE));
      this.pages.push(this.page);
      this.size = 0;
    }
    const { page, size } = this;
    page[size] = call;
    page[size + 1] = data;
    this.size = size + 2;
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
  for (let at = 0; at < size; at += 2) {
    const call = page[at] as number | BoundName;
    const data = page[at + 1];
    if (typeof call === 'object') {
      const name = prefixes.ofElement(call);
      if (data !== undefined && depth > 0) writer.writeElement(name, prefixes.spell(data as PendingText));
      else {
        writer.writeStartElement(name);
        if (depth === 0) for (const [prefix, uri] of prefixes.declarations) writer.writeNamespace(prefix, uri);
        if (data === undefined) depth++;
        else writer.writeCharacters(prefixes.spell(data as PendingText)).writeEndElement();
      }
    } else if (call === END) {
      for (let count = data as number; count > 0; count--, depth--) writer.writeEndElement();
    } else if (call === ATTRIBUTE) {
      const [name, text] = data as [BoundName, PendingText];
      writer.writeAttribute(prefixes.ofAttribute(name), prefixes.spell(text));
    } else if (call === TEXT) writer.writeCharacters(prefixes.spell(data as PendingText));
    else if (call === TREE) (data as PlacedTree).write(writer, depth > 0 ? prefixes : undefined);
    else if (call === MARKUP) (data as Markup).writeTo(writer);
    else if (writer.getProperty('indent') !== undefined) writer.preserveSpace();
  }
  return depth;
}
