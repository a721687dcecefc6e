import type { EntityContent } from '../../dtd/entity-content.js';
import { type Repair, readReference, referenceFault } from '../../dtd/entity-references.js';
import { TextBuilder } from '../../engine/text-builder.js';
import { quote } from '../../errors/errors.js';
import type { Input } from '../input/input.js';
import { LESS_THAN, LINE_FEED, SPACE, TAB } from '../input/punctuation.js';
import { LONGEST_PASSAGE } from '../input/segmenter.js';
import type { Entities } from './entities.js';
import { DEEPEST_INDENTATION, indentationOf } from './indentations.js';
import { nameEnd } from './name-table.js';
import type { OpenElements } from './open-elements.js';

/** A reference that is reported and not replaced. */
export interface UnexpandedReference {
  readonly name: string;
  /** What it stands for, where that is known and holds no markup. */
  readonly text: string | undefined;
  readonly position: number;
}

/** Reads passages of character data, through the references in them and into and out of entities. */
export class TextReader {
  /** The reference that stood where `read` returned nothing. The caller takes it and resets this. */
  unexpanded: UnexpandedReference | undefined = undefined;
  private readonly input: Input;
  private readonly entities: Entities;
  private readonly elements: OpenElements;

  constructor(input: Input, entities: Entities, elements: OpenElements) {
    this.input = input;
    this.entities = entities;
    this.elements = elements;
  }

  /** Reads up to the next markup, unexpanded reference or end of segment. */
  read(): string {
    const plain = this.readPlain(true);
    return plain !== '' ? plain : this.readPieces();
  }

  /** Reads up to the next markup, if it is known that no reference comes first. Returns the text if it `isWanted`. */
  readPlain(isWanted: boolean): string {
    const { input } = this;
    const { index } = input;
    if (input.markupAt < index) {
      if (input.units.array[index] === LESS_THAN) return '';
      const indentation = this.readIndentation();
      if (indentation !== '') return isWanted ? indentation : '';
      input.markupAt = input.find('<', index);
    }
    const end = input.markupAt;
    if (input.ampersandAt <= end || input.cdataEndAt <= end) return '';
    input.index = end;
    return isWanted ? input.slice(index, end) : '';
  }

  /** Reads a line feed and the spaces or tabs after it, if markup follows them. Otherwise returns `''`. */
  readIndentation(): string {
    const { input } = this;
    const { index } = input;
    const { array } = input.units;
    if (array[index] !== LINE_FEED) return '';
    const unit = array[index + 1] === TAB ? TAB : SPACE;
    let end = index + 1;
    if (unit === SPACE) end = input.units.afterSpaces(end);
    else while (array[end] === TAB) end++;
    if (array[end] !== LESS_THAN || end - index > DEEPEST_INDENTATION) return '';
    input.index = end;
    return indentationOf(unit, end - index);
  }

  private readPieces(): string {
    const { input } = this;
    const passage = new TextBuilder();
    for (;;) {
      const { index } = input;
      if (input.markupAt < index) input.markupAt = input.find('<', index);
      if (input.ampersandAt < index) input.ampersandAt = input.find('&', index);
      if (input.cdataEndAt < index) input.cdataEndAt = input.find(']]>', index);
      const end = Math.min(input.markupAt, input.ampersandAt);
      for (; input.cdataEndAt < end; input.cdataEndAt = input.find(']]>', input.cdataEndAt + 1)) {
        input.repair('Text holds "]]>"', 'Write it as ]]&gt;.', input.cdataEndAt);
      }
      passage.append(input.slice(index, end));
      input.index = end;
      if (end === input.length) {
        if (input.frames.length === 0) return this.endSegment(passage.take());
        this.leaveEntity();
      } else if (end === input.markupAt) return passage.take();
      else {
        const replacement = this.readReference(passage.length);
        if (replacement === undefined) return passage.take();
        passage.append(replacement);
      }
    }
  }

  /** Text that a fault cuts short is not reported. */
  private endSegment(passage: string): string {
    const { input } = this;
    if (input.isLast && input.source.fault) input.fail('', '', input.index);
    return passage;
  }

  private leaveEntity(): void {
    const { input, elements } = this;
    if (elements.depth > input.floor) {
      input.repair(`The element ${quote(elements.innermostName)} is not ended`, '', input.index);
    }
    input.leaveEntity();
  }

  /** Returns the text of the reference at the input's index, `''` on entering an entity, or `undefined` to end the passage. */
  private readReference(passageLength: number): string | undefined {
    const { input, entities } = this;
    const start = input.index;
    const { name, text, end } = readReference(input.text, start, entities.version, this.repairReference);
    if (text !== undefined) {
      input.index = end;
      return text;
    }
    const entity = entities.entities.get(name);
    const fault = entity && referenceFault(entity, input.isOpen(name));
    if (fault || !(entity || entities.documentType?.allowsUndeclared)) {
      if (fault) input.repair(fault, '', start);
      input.index = end;
      return fault ? input.slice(start, end) : entities.repairUndeclared(name, start);
    }
    if (entity?.value !== undefined && entities.isExpanded(entity)) {
      if (passageLength > LONGEST_PASSAGE) return undefined;
      entities.origin = start;
      entities.count(entity.value.length);
      input.index = end;
      input.enterEntity(name, entity.value, start, this.elements.depth);
      return '';
    }
    if (passageLength > 0) return undefined;
    const content = entity ? this.check(name, start) : { text: entities.xhtmlText(name) };
    input.index = end;
    if (!content) return input.slice(start, end);
    this.unexpanded = { name, text: content.text, position: input.positionOf(start) };
    return undefined;
  }

  private readonly repairReference: Repair = (problem, advice, index) => {
    const { input } = this;
    const end = nameEnd(input.text, index + (input.text[index + 1] === '#' ? 2 : 1));
    if (end === input.length && input.isLast && !input.source.repairs) input.expected('the rest of a reference', end);
    input.repair(problem, advice, index);
  };

  /** Checks an entity that stays unexpanded as if it were read here. Returns `undefined` if it is malformed. */
  private check(name: string, index: number): EntityContent | undefined {
    const { input, entities, elements } = this;
    entities.origin = index;
    const content = entities.check(name, index);
    if (!content) return undefined;
    // The text is handed out, so it counts as an expansion.
    entities.count(content.prefixes.reduce((sum, prefix) => sum + prefix.length, content.text?.length ?? 0));
    const unbound = content.prefixes.find((prefix) => elements.uriOf(prefix, elements.depth) === undefined);
    if (unbound === undefined) return content;
    input.repair(`The entity ${quote(name)} uses the prefix ${quote(unbound)}, which is not declared here`, '', index);
    return undefined;
  }
}
