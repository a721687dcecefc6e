import type { Value } from '../contracts/xml-stream-writer.js';
import type { XMLElement } from '../elements/xml-element.js';
import { checkStringLength } from '../engine/text-builder.js';
import { XMLError } from '../errors/errors.js';
import { isBytes, valueText } from '../writer/values.js';
import type { Writer } from '../writer/writer.js';
import { FilledTemplate } from './compiled-template.js';
import type { TemplateAttribute, TemplateNode, TemplateParts } from './parse-template.js';

/** A template, or a list in a hole, that is being written. */
interface TemplateFrame {
  /** The template or the list as it was given. */
  readonly source: object;
  readonly items: readonly unknown[];
  /** Absent for a list. */
  readonly values: readonly unknown[] | undefined;
  next: number;
  /** The number of writes when its last static part was done. */
  writesAtStatic: number;
}

/** What the value of a hole in content stands for. A string is text. */
type HoleContent =
  | string
  | { readonly type: 'template' | 'bytes' | 'element' }
  | { readonly type: 'list'; readonly items: readonly unknown[] };

const LONGEST_GATHERED = 1 << 24;

/** What iterators gave, since they give it only once and a template can be written again. */
const consumed = new WeakMap<object, () => readonly unknown[]>();

/** Writes a template by calls on the writer. Templates can nest to any depth, so this keeps its own stack. */
export class TemplateCalls {
  private readonly stack: TemplateFrame[] = [];
  private readonly open = new Set<object>();
  /** Text is gathered, so that text in succession is one call. */
  private text = '';
  private writes = 0;
  private endsInText = false;
  /** The template whose gap turns into a space if text comes next. */
  private gapOwner: TemplateFrame | undefined = undefined;

  private hasDoctype = false;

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

  private node(node: TemplateNode, frame: TemplateFrame, values: readonly unknown[]): void {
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
    else if (node.type === 'cdata') writer.writeCData(this.join(node.parts, values));
    else if (node.type === 'comment') writer.writeComment(this.join(node.parts, values));
    else if (node.type === 'instruction') writer.writeProcessingInstruction(node.target, node.text);
    else if (node.type === 'entity') {
      // Away from its DOCTYPE, a name could mean something else, or nothing.
      if (this.hasDoctype || node.text === '') writer.writeEntityRef(node.name);
      else writer.writeCharacters(node.text);
    } else if (node.type === 'declaration' && writer.canStartDocument) writer.writeStartDocument(node.declaration);
    else if (node.type === 'doctype' && writer.depth === 0 && !writer.getProperty('fragment')) {
      writer.writeDTD(node.text);
      this.hasDoctype = true;
    }
    frame.writesAtStatic = this.writes;
  }

  private attribute({ name, parts, isDefaulted }: TemplateAttribute, values: readonly unknown[]): void {
    if (isDefaulted && this.hasDoctype && this.writer.keepsDoctype) return;
    const value = parts.length === 1 && typeof parts[0] === 'number' ? values[parts[0]] : this.join(parts, values);
    if (value !== null && value !== undefined) this.writer.writeAttribute(name, value as Value);
  }

  private join(parts: TemplateParts, values: readonly unknown[]): string {
    return this.writer.guard(() => {
      const texts = parts.map((part) => (typeof part === 'number' ? valueText(values[part] ?? '') : part));
      const length = texts.reduce((sum, text) => sum + text.length, 0);
      checkStringLength(length, 'This part of a template', 'Write it by several calls.');
      return texts.join('');
    });
  }

  private hole(value: unknown, isAlone: boolean): void {
    if (value === null || value === undefined) return;
    const content = this.writer.guard(isAlone ? contentOf : contentBesideOthers, value);
    if (typeof content === 'string') this.addText(content);
    else if (content.type === 'template') this.template(value as FilledTemplate);
    else if (content.type === 'bytes') this.addBytes(value as Uint8Array);
    else if (content.type === 'list') this.enter(value as object, content.items, undefined);
    else {
      this.beforeMarkup();
      (value as XMLElement).writeTo(this.writer);
    }
  }

  private template(template: FilledTemplate): void {
    const { nodes, compiled } = template.parsed;
    // Text at its edges would have to join the text around it.
    if (compiled && nodes[0]?.type === 'start' && nodes[nodes.length - 1].type === 'end') {
      this.beforeMarkup();
      if (this.writer.takesShortcuts(this.writer) && this.writer.writeBlock(compiled, template.values)) return;
    }
    this.enter(template, nodes, template.values);
  }

  private enter(source: object, items: readonly unknown[], values: readonly unknown[] | undefined): void {
    if (this.open.has(source)) this.writer.guard(refuseCycle);
    this.open.add(source);
    this.stack.push({ source, items, values, next: 0, writesAtStatic: this.writes });
  }

  private addText(text: string): void {
    if (text === '') return;
    this.noteText();
    if (this.text.length + text.length > LONGEST_GATHERED) this.endText();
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

/** Looks at the value of a hole, which can run the user's code. */
function contentOf(value: unknown): HoleContent {
  if (typeof value !== 'object' || value === null) return valueText(value);
  if (value instanceof FilledTemplate) return { type: 'template' };
  if (isBytes(value)) return { type: 'bytes' };
  if ('localName' in value && typeof (value as XMLElement).writeTo === 'function') return { type: 'element' };
  // Typed arrays and `String` objects can be iterated too, but nobody means their items.
  if (!(Symbol.iterator in value) || ArrayBuffer.isView(value) || value instanceof String) return valueText(value);
  const list = value as Iterable<unknown> & object;
  return { type: 'list', items: 'next' in list ? consume(list) : [...list] };
}

function contentBesideOthers(value: unknown): HoleContent {
  if (typeof value !== 'boolean') return contentOf(value);
  const advice = 'For a condition, write "test ? xml`…` : null". To print it, give a string.';
  throw new XMLError('invalid-value', `A hole in content has ${value}, and is not all that its element holds`, advice);
}

function refuseCycle(): never {
  throw new XMLError('invalid-value', 'A list in a template holds itself', 'Break the cycle.');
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
