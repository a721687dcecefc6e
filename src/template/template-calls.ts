import type { Value } from '../contracts/xml-stream-writer.js';
import { XMLError } from '../syntax/errors.js';
import { isBytes, valueText } from '../writer/values.js';
import type { Writer } from '../writer/writer.js';
import { FilledTemplate } from './filled-template.js';
import type { TemplateAttribute, TemplateNode } from './parse-template.js';

/** A template, or a list in a hole, that is being written. */
interface Frame {
  /** The template or the list as it was given. */
  readonly source: object;
  readonly items: readonly unknown[];
  /** Absent for a list. */
  readonly values: readonly unknown[] | undefined;
  next: number;
  /** The number of writes when its last static part was done. */
  writesAtStatic: number;
}

/** What iterators gave, since they give it only once and a template can be written again. */
const consumed = new WeakMap<object, () => readonly unknown[]>();

/** Writes a template by calls on the writer. Templates can nest to any depth, so this keeps its own stack. */
export class TemplateCalls {
  private readonly stack: Frame[] = [];
  private readonly open = new Set<object>();
  /** Text is gathered, so that a run of it is one call. */
  private text = '';
  private writes = 0;
  private endsInText = false;
  /** The template whose gap turns into a space if text comes next. */
  private gapOwner: Frame | undefined = undefined;

  constructor(private readonly writer: Writer) {}

  write(template: FilledTemplate): void {
    const { stack } = this;
    this.template(template);
    while (stack.length > 0) {
      const frame = stack[stack.length - 1];
      if (frame.next === frame.items.length) {
        if (this.gapOwner === frame) this.gapOwner = undefined;
        this.open.delete(frame.source);
        stack.pop();
      } else if (frame.values) this.node(frame.items[frame.next++] as TemplateNode, frame, frame.values);
      else this.hole(frame.items[frame.next++], false);
    }
    this.endText();
  }

  private node(node: TemplateNode, frame: Frame, values: readonly unknown[]): void {
    const { writer } = this;
    if (node.type === 'hole') {
      this.hole(values[node.index], node.isAlone);
      return;
    }
    if (node.type === 'gap') {
      if (this.endsInText && this.writes > frame.writesAtStatic) this.gapOwner ??= frame;
      return;
    }
    if (this.gapOwner === frame) this.gapOwner = undefined;
    if (node.type === 'text') this.addText(node.text);
    else this.beforeMarkup();
    if (node.type === 'start') {
      writer.writeStartElement(node.name);
      for (const attribute of node.attributes) this.attribute(attribute, values);
    } else if (node.type === 'end') writer.writeEndElement();
    else if (node.type === 'cdata') writer.writeCData(node.text);
    else if (node.type === 'comment') writer.writeComment(node.text);
    else if (node.type === 'instruction') writer.writeProcessingInstruction(node.target, node.text);
    frame.writesAtStatic = this.writes;
  }

  private attribute({ name, parts }: TemplateAttribute, values: readonly unknown[]): void {
    const given = parts.map((part) => (typeof part === 'number' ? values[part] : part));
    if (given.length !== 1) this.writer.writeAttribute(name, given.map((part) => valueText(part ?? '')).join(''));
    else if (given[0] !== null && given[0] !== undefined) this.writer.writeAttribute(name, given[0] as Value);
  }

  private hole(value: unknown, isAlone: boolean): void {
    if (value === null || value === undefined) return;
    if (value instanceof FilledTemplate) this.template(value);
    else if (isBytes(value)) this.addBytes(value);
    else if (isList(value)) this.enter(value, this.itemsOf(value), undefined);
    else if (typeof value !== 'boolean' || isAlone) this.addText(valueText(value));
    else {
      const advice = 'For a condition, write "test ? xml`…` : null". To print it, give a string.';
      throw new XMLError(
        'invalid-value',
        `A hole in content has ${value}, and is not all that its element holds`,
        advice,
      );
    }
  }

  private template(template: FilledTemplate): void {
    const { nodes, plain } = template.shape;
    // Text at its edges would have to join the text around it.
    if (plain && nodes[0]?.type === 'start' && nodes[nodes.length - 1].type === 'end') {
      this.beforeMarkup();
      this.writer.endStartTag();
      if (this.writer.writePlainBlock(plain, template.values)) return;
    }
    this.enter(template, nodes, template.values);
  }

  private itemsOf(list: Iterable<unknown> & object): readonly unknown[] {
    if (Array.isArray(list)) return list;
    let items: readonly unknown[] = [];
    this.writer.exclusively(() => {
      items = 'next' in list ? consume(list) : [...list];
    });
    return items;
  }

  private enter(source: object, items: readonly unknown[], values: readonly unknown[] | undefined): void {
    if (this.open.has(source))
      throw new XMLError('invalid-value', 'A list in a template holds itself', 'Break the cycle.');
    this.open.add(source);
    this.stack.push({ source, items, values, next: 0, writesAtStatic: this.writes });
  }

  private addText(text: string): void {
    if (text === '') return;
    this.noteText();
    this.text += text;
  }

  private addBytes(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.noteText();
    this.endText();
    this.writer.writeCharacters(bytes);
  }

  private noteText(): void {
    if (this.gapOwner) this.text += ' ';
    this.gapOwner = undefined;
    this.endsInText = true;
    this.writes++;
  }

  private beforeMarkup(): void {
    this.endText();
    this.gapOwner = undefined;
    this.endsInText = false;
    this.writes++;
  }

  private endText(): void {
    if (this.text !== '') this.writer.writeCharacters(this.text);
    this.text = '';
  }
}

/** Typed arrays and `String` objects can be iterated too, but nobody means their items. */
function isList(value: unknown): value is Iterable<unknown> & object {
  if (typeof value !== 'object' || value === null) return false;
  return Symbol.iterator in value && !ArrayBuffer.isView(value) && !(value instanceof String);
}

/** The items of an iterator. One that threw throws again, or it would look empty the second time. */
function consume(iterator: Iterable<unknown> & object): readonly unknown[] {
  let outcome = consumed.get(iterator);
  try {
    if (!outcome) {
      const items = [...iterator];
      outcome = () => items;
    }
  } catch (error) {
    outcome = () => {
      throw error;
    };
  }
  consumed.set(iterator, outcome);
  return outcome();
}
