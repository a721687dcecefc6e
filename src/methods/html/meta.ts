import type { FullEmitter, StartTag } from '../../contracts/emitter.js';
import type { Settings } from '../../options/writer-options.js';
import { isBlank } from '../../syntax/characters.js';
import { dispatch, type EventName, emitterOf } from '../../wrappers/forwarding.js';
import { indentUnit } from '../../wrappers/tapes.js';
import { attributeOf } from './attributes.js';
import { parsedName, type Syntax } from './elements.js';
import type { Page } from './page.js';

const MOST_BLANKS_HELD = 1024;

/**
 * Starts the page's `head` with a `meta` that states the charset, and drops the caller's own from it. The indenter
 * has laid out the head by then, so line breaks are added and dropped along with them.
 */
export function stateCharset(inner: FullEmitter, page: Page): FullEmitter {
  const { settings, syntax } = page;
  if (settings.omitMetaTag) return inner;
  /** The depth of the open head, or 0. */
  let headDepth = 0;
  /** The margin of the line that the last event started, and of the one that the head's start tag started. */
  let margin = settings.indent === undefined ? undefined : '';
  let headMargin: string | undefined;
  let isDue = false;
  /** Blank text that is all the head has so far, and a line break whose node may be dropped. */
  let blank = '';
  let heldMargin: string | undefined;
  let dropped: StartTag | undefined;

  const writeMeta = (): void => {
    const tag = metaTag(page.markup.output.encoding, settings);
    inner.startElement(tag, true);
    inner.endElement(tag, true);
    isDue = false;
  };

  /** Writes what must come before an event in the head. Returns whether the event itself is to be written now. */
  const prepare = (event: EventName, first: unknown): boolean => {
    if (event === 'flush' || event === 'preserveSpace') return true;
    if (isDue) {
      if (event === 'text' && headMargin !== undefined && isBlank(first as string) && blank.length < MOST_BLANKS_HELD) {
        blank += first;
        return false;
      }
      const isEmpty = event === 'endElement' && headMargin !== undefined && /^$|[\n\r]/.test(blank);
      if (event === 'lineBreak') inner.lineBreak(first as string);
      else if (isEmpty) inner.lineBreak(headMargin + indentUnit(settings));
      writeMeta();
      if (isEmpty) heldMargin = headMargin;
      else if (blank) inner.text(blank);
      blank = '';
    }
    if (event === 'startElement' && statesCharset(first as StartTag, syntax)) dropped = first as StartTag;
    else if (heldMargin !== undefined) inner.lineBreak(heldMargin);
    heldMargin = event === 'lineBreak' ? (first as string) : undefined;
    return !dropped && event !== 'lineBreak';
  };

  return emitterOf((event) => (first, second) => {
    if (dropped) {
      if (event === 'endElement') dropped = undefined;
      return;
    }
    const depth = page.outer.length;
    if (headDepth > 0 && depth === headDepth && !prepare(event, first)) return;
    dispatch(inner, event, first, second);
    if (event === 'startElement' && isPageHead(page.state.name, depth, page.outer[1]?.name)) {
      [headDepth, headMargin, isDue] = [depth + 1, margin, true];
    } else if (event === 'endElement' && depth === headDepth) headDepth = 0;
    if (event === 'lineBreak') margin = first as string;
    else if (event === 'space' && settings.indent !== undefined) margin = '';
    else if (event !== 'startDocument' && event !== 'flush') margin = undefined;
  });
}

/** Whether an element that has `depth` others around it is the head of the page. */
export function isPageHead(name: string, depth: number, parentName: string | undefined): boolean {
  return name === 'head' && (depth === 0 || (depth === 1 && parentName === 'html'));
}

/** Whether `tag` is a `meta` that names a charset. */
export function statesCharset(tag: StartTag, syntax: Syntax): boolean {
  if (parsedName(tag, syntax) !== 'meta') return false;
  return attributeOf(tag, 'charset') !== undefined || /^content-type$/i.test(attributeOf(tag, 'http-equiv') ?? '');
}

/** The DTDs of HTML 4 and XHTML 1 have no `charset` attribute. Only a page served as `text/html` has its meta read. */
export function metaTag(encoding: string, { doctypePublic = '' }: Settings): StartTag {
  const values = /HTML/i.test(doctypePublic)
    ? { 'http-equiv': 'Content-Type', content: `text/html; charset=${encoding}` }
    : { charset: encoding };
  const named = (name: string) => ({ name, prefix: '', localName: name, namespaceURI: '' });
  const attributes = Object.entries(values).map(([name, value]) => ({ ...named(name), value, isBoolean: false }));
  return { ...named('meta'), attributes };
}
