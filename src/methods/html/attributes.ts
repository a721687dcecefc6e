import type { StartTag, TagAttribute } from '../../contracts/emitter.js';
import { XMLError } from '../../errors/errors.js';
import type { SerializedAttribute } from '../markup.js';
import { FOREIGN_NAMESPACES, foldCase, namesIn, type Syntax, XHTML_NAMESPACE } from './elements.js';

const XLINK_NAMESPACE = 'http://www.w3.org/1999/xlink';
/** The namespaces that an HTML parser assigns by itself, with no declaration. */
const IMPLIED_NAMESPACES = [XHTML_NAMESPACE, XLINK_NAMESPACE, ...FOREIGN_NAMESPACES];

/** Those of the HTML standard and of HTML 4, and those of other standards that Chromium has. */
const BOOLEAN = namesIn(
  'adauctionheaders allowfullscreen allowpaymentrequest alpha async autofocus autolocate autoplay browsingtopics ' +
    'checked compact controls credentialless declare default defer disabled disablepictureinpicture ' +
    'disableremoteplayback focusgroupstart formnovalidate hidden incremental inert ismap itemscope loop multiple ' +
    'muted nohref nomodule noresize noshade novalidate nowrap open playsinline readonly required reversed selected ' +
    'shadowrootclonable shadowrootcustomelementregistry shadowrootdelegatesfocus shadowrootserializable ' +
    'sharedstoragewritable truespeed watch webkitdirectory',
);

const URLS = namesIn(
  'action archive background cite classid codebase data formaction href longdesc manifest ping poster profile src ' +
    'srcset usemap xlink:href',
);
const NOT_ASCII = /[^\0-\x7f]+/g;
/** Escaping makes a URL up to nine times as long, and it has to stay one string. */
const LONGEST_ESCAPED_URL = 2 ** 22;

/** The value of the attribute with this lower-case name. */
export function attributeOf(tag: StartTag, name: string): string | undefined {
  return tag.attributes.find((attribute) => foldCase(attribute.name) === name)?.value;
}

/** Whether an attribute of this name is written as in XML, and only its exact name repeats it. */
export function isOrdinaryAttribute(name: string, escapesURLs: boolean): boolean {
  return !/[A-Z]/.test(name) && !BOOLEAN.has(name) && !(escapesURLs && URLS.has(name));
}

/** Whether an attribute declares a prefix that the html method drops or changes. */
export function declaresImpliedPrefix({ prefix, value }: TagAttribute): boolean {
  return prefix === 'xmlns' && IMPLIED_NAMESPACES.includes(value);
}

/** Refuses a URL that is too long for `escapeURLs`. The prefix of `name` may yet become `xlink`. */
export function checkURL(name: string, value: string): void {
  if (value.length <= LONGEST_ESCAPED_URL || value.search(NOT_ASCII) < 0) return;
  if (!URLS.has(foldCase(name.slice(name.indexOf(':') + 1)))) return;
  const problem = `escapeURLs takes a URL of at most ${LONGEST_ESCAPED_URL} characters`;
  throw new XMLError('limit-exceeded', problem, 'Percent-encode it first.');
}

/** The name to write. HTML knows XLink by one prefix only (§13.3). */
export function serializedAttributeName({ name, localName, namespaceURI }: TagAttribute, syntax: Syntax): string {
  return syntax === 'html' && namespaceURI === XLINK_NAMESPACE ? `xlink:${localName}` : name;
}

/** The attributes to write. Only an element that `isHTML` has boolean ones. */
export function serializedAttributes(
  tag: StartTag,
  syntax: Syntax,
  isHTML: boolean,
  escapesURLs: boolean,
): SerializedAttribute[] {
  const serialized: SerializedAttribute[] = [];
  for (const attribute of tag.attributes) {
    if (syntax === 'html' && isNeedlessInHTML(attribute)) continue;
    const name = serializedAttributeName(attribute, syntax);
    const value = serializedValue(attribute, name, syntax, isHTML, escapesURLs);
    if (value === null) continue;
    const parts = value === attribute.value ? (attribute as SerializedAttribute).parts : undefined;
    serialized.push({ name, value, parts });
  }
  return serialized;
}

/** The value to write under `name`. It is `undefined` to write only the name, and `null` to write nothing. */
export function serializedValue(
  { value, isBoolean }: TagAttribute,
  name: string,
  syntax: Syntax,
  isHTML: boolean,
  escapesURLs: boolean,
): string | undefined | null {
  const key = foldCase(name);
  if (escapesURLs && URLS.has(key)) return value.replace(NOT_ASCII, encodeURI);
  if (!isHTML || !BOOLEAN.has(key)) return value;
  if (isBoolean && value === 'false') return null;
  const isOn = isBoolean || value === '' || (value.length === key.length && foldCase(value) === key);
  if (!isOn) return value;
  return syntax === 'html' ? undefined : key;
}

/** A parser would read a declaration that the caller never wrote as one more attribute. */
function isNeedlessInHTML(attribute: TagAttribute): boolean {
  if (attribute.isRepair) return attribute.value === '' || IMPLIED_NAMESPACES.includes(attribute.value);
  return declaresImpliedPrefix(attribute) && attribute.name !== 'xmlns:xlink';
}
