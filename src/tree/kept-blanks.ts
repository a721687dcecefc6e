import type { InternalCursor } from '../contracts/internal-cursor.js';
import { asksToPreserveSpace, XML_SPACE } from '../syntax/xml-space.js';

/**
 * Follows the elements around the matches on a stream, to tell whether blanks in the next match are text and not layout.
 * They are under `xml:space="preserve"` and in mixed content, of which a stream knows only the text before the match.
 */
export class KeptBlanks {
  private depth = 0;
  /** The depth of the outermost open element in which blanks are kept. */
  private keptFrom = Infinity;

  get areKept(): boolean {
    return this.keptFrom <= this.depth;
  }

  /** At a start tag outside the matches. */
  enter(cursor: InternalCursor): void {
    this.depth++;
    if (cursor.tag.usesNamespaces && asksToPreserveSpace(XML_SPACE, cursor.getAttributeValue(XML_SPACE) ?? ''))
      this.keep();
  }

  /** At an end tag outside the matches. */
  leave(): void {
    if (this.keptFrom > --this.depth) this.keptFrom = Infinity;
  }

  /** At text, CDATA or an entity reference outside the matches. */
  noteText(cursor: InternalCursor): void {
    if (cursor.eventType === 'characters' ? !cursor.isWhitespace : cursor.text !== '' || cursor.name !== '')
      this.keep();
  }

  /** Keeps the blanks in the rest of the open element. */
  keep(): void {
    this.keptFrom = Math.min(this.keptFrom, this.depth);
  }
}
