// A value as the calls that will write it. All namespaces are declared on the outermost tag, which comes first, so the
// value is gone through before anything is written. That also runs each getter and iterator of the user's just once.
import type { InternalWriter } from '../../contracts/internal-writer.js';
import type { Markup } from '../../object/value-kinds.js';
import { TreeElement } from '../../tree/elements/tree-element.js';
import type { SchemaModel } from '../model/components.js';
import type { PlainProof } from '../validate/plain-proof.js';
import { NamespacePlan } from './namespace-plan.js';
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

/** The calls for some elements, and the namespaces that they need. */
export class Tape {
  /** Each call is its code and then its arguments. An object for each would cost more than the call does. */
  private readonly calls: unknown[] = [];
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
    this.calls.push(START, name);
    if (this.proof?.holds) this.proof.start(name);
  }

  attribute(name: BoundName, text: PendingText): void {
    if (name.namespaceURI !== '') this.plan.needAttribute(name.namespaceURI);
    this.calls.push(ATTRIBUTE, name, this.noted(text));
    if (this.proof?.holds) this.proof.attribute(name, text as string);
  }

  text(text: PendingText): void {
    this.calls.push(TEXT, this.noted(text));
    if (this.proof?.holds) this.proof.text(text as string);
  }

  end(): void {
    this.calls.push(END);
    if (this.proof?.holds) this.proof.end();
  }

  /** An element with only text. */
  leaf(name: BoundName, text: PendingText): void {
    this.plan.needElement(name.namespaceURI);
    this.calls.push(LEAF, name, this.noted(text));
    if (this.proof?.holds) this.proof.leaf(name, text as string);
  }

  /** Says that the element just started is mixed, so that any blank in it would be read as its text. */
  mixed(): void {
    this.calls.push(MIXED);
  }

  markup(markup: Markup): void {
    if (this.proof) this.proof.holds = false;
    if (markup instanceof TreeElement) this.calls.push(TREE, new PlacedTree(markup, this.model, this.plan));
    else this.calls.push(MARKUP, markup);
  }

  /** Makes the calls where the writer stands, which must be outside a start tag. */
  play(writer: InternalWriter): void {
    const { calls } = this;
    const prefixes = this.plan.choose(writer);
    const isIndenting = writer.getProperty('indent') !== undefined;
    let depth = 0;
    for (let at = 0; at < calls.length; ) {
      const call = calls[at++];
      if (call === LEAF || call === START) {
        const name = prefixes.ofElement(calls[at++] as BoundName);
        if (call === LEAF && depth > 0) {
          writer.writeElement(name, prefixes.spell(calls[at++] as PendingText));
          continue;
        }
        writer.writeStartElement(name);
        if (depth === 0) for (const [prefix, uri] of prefixes.declarations) writer.writeNamespace(prefix, uri);
        if (call === START) depth++;
        else writer.writeCharacters(prefixes.spell(calls[at++] as PendingText)).writeEndElement();
      } else if (call === END) {
        depth--;
        writer.writeEndElement();
      } else if (call === ATTRIBUTE) {
        const name = prefixes.ofAttribute(calls[at++] as BoundName);
        writer.writeAttribute(name, prefixes.spell(calls[at++] as PendingText));
      } else if (call === TEXT) writer.writeCharacters(prefixes.spell(calls[at++] as PendingText));
      else if (call === TREE) (calls[at++] as PlacedTree).write(writer, depth > 0 ? prefixes : undefined);
      else if (call === MARKUP) (calls[at++] as Markup).writeTo(writer);
      else if (isIndenting) writer.preserveSpace();
    }
  }

  private noted(text: PendingText): PendingText {
    if (typeof text === 'string') return text;
    if (this.proof) this.proof.holds = false;
    for (const item of text) if (typeof item !== 'string') this.plan.needElement(item.namespaceURI);
    return text;
  }
}
