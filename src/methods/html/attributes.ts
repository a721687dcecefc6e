import type { StartTag, TagAttribute } from '../../contracts/emitter.js';
import type { SpelledAttribute } from '../markup.js';
import {
  declaresRespelledPrefix,
  foldCase,
  isBuiltInNamespace,
  namesIn,
  type Syntax,
  XLINK_NAMESPACE,
} from './elements.js';

/** Those of the HTML standard, and of HTML 4. */
const BOOLEAN = namesIn(
  'allowfullscreen alpha async autofocus autoplay checked compact controls declare default defer disabled ' +
    'formnovalidate hidden inert ismap itemscope loop multiple muted nohref nomodule noresize noshade novalidate ' +
    'nowrap open playsinline readonly required reversed selected shadowrootclonable shadowrootdelegatesfocus ' +
    'shadowrootserializable',
);

const URLS = namesIn(
  'action archive background cite classid codebase data formaction href longdesc manifest ping poster profile src ' +
    'srcset usemap xlink:href',
);

/** Whether an attribute of this name is written as in XML, and only its exact name repeats it. */
export function isOrdinaryAttribute(name: string, escapesURLs: boolean): boolean {
  return !/[A-Z]/.test(name) && !BOOLEAN.has(name) && !(escapesURLs && URLS.has(name));
}

/** The name to write. HTML knows XLink by one prefix only (§13.3). */
export function spelledAttributeName({ name, localName, namespaceURI }: TagAttribute, syntax: Syntax): string {
  return syntax === 'html' && namespaceURI === XLINK_NAMESPACE ? `xlink:${localName}` : name;
}

/** The attributes to write. Only an element that `isHTML` has boolean ones. */
export function spellAttributes(
  tag: StartTag,
  syntax: Syntax,
  isHTML: boolean,
  escapesURLs: boolean,
): SpelledAttribute[] {
  const spelled: SpelledAttribute[] = [];
  for (const attribute of tag.attributes) {
    if (syntax === 'html' && isNeedlessInHTML(attribute)) continue;
    const name = spelledAttributeName(attribute, syntax);
    const key = foldCase(name);
    let value: string | undefined = attribute.value;
    if (escapesURLs && URLS.has(key)) value = value.replace(/[^\0-\x7f]+/g, encodeURI);
    else if (isHTML && BOOLEAN.has(key)) {
      if (attribute.isBoolean && value === 'false') continue;
      if (attribute.isBoolean || value === '' || foldCase(value) === key) value = syntax === 'html' ? undefined : key;
    }
    spelled.push({ name, value });
  }
  return spelled;
}

/** A parser would read a declaration that the caller never wrote as one more attribute. */
function isNeedlessInHTML(attribute: TagAttribute): boolean {
  if (attribute.isRepair) return attribute.value === '' || isBuiltInNamespace(attribute.value);
  return declaresRespelledPrefix(attribute) && attribute.name !== 'xmlns:xlink';
}
