import { checkTextLength, type InternalCursor, type Move } from '../../contracts/internal-cursor.js';
import type { XMLTreeElement } from '../../elements/xml-element.js';
import { TextBuilder } from '../../engine/text-builder.js';
import { quote, XMLError } from '../../errors/errors.js';

// Each move that spans events is a function, so that both readers run the same one.

/** The move of `nextTag`. */
export function toNextTag(cursor: InternalCursor): Move<'startElement' | 'endElement'> {
  return (type) => {
    if (type === 'startElement' || type === 'endElement') return type;
    if (type === 'endDocument') {
      throw cursor.located(new XMLError('invalid-state', 'Expected a tag but found the end of the document'));
    }
    if (type === 'entityReference' || ((type === 'characters' || type === 'cdata') && !cursor.isWhitespace)) {
      const found = type === 'entityReference' ? `the entity ${quote(cursor.name)}` : `the text ${quote(cursor.text)}`;
      const advice = 'Where there can be text, use next, getElementText or skipElement.';
      throw cursor.located(new XMLError('invalid-content', `Expected a tag but found ${found}`, advice));
    }
    return undefined;
  };
}

/** The move of `getElementText`. */
export function collectText(cursor: InternalCursor): Move<string> {
  cursor.requireStartTag('getElementText');
  const { name } = cursor;
  const text = new TextBuilder();
  return (type) => {
    if (type === 'endElement') return text.takeDetached();
    if (type === 'startElement') {
      const problem = `Expected only text in ${quote(name)} but found the element ${quote(cursor.name)}`;
      throw cursor.located(new XMLError('invalid-content', problem, 'Use readElement, whose result has all the text.'));
    }
    const piece = cursor.contentText();
    checkTextLength(cursor, text.length + piece.length);
    text.append(piece);
    return undefined;
  };
}

/** The move of `skipElement`. */
export function toElementEnd(cursor: InternalCursor): Move<true> {
  cursor.requireStartTag('skipElement');
  const { depth } = cursor;
  return (type) => (type === 'endElement' && cursor.depth === depth) || undefined;
}

/** Makes the move of `readElement`. A reader is given it only if a user gets that reader, since trees need the writer. */
export type TreeMove = (cursor: InternalCursor) => Move<XMLTreeElement>;

/** The `TreeMove` of a reader that stays inside the library. */
export function withoutTrees(): never {
  throw new XMLError('invalid-state', 'This reader makes no trees', 'Use createReader or createStreamReader.');
}
