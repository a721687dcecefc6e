import type { StartTag } from '../contracts/emitter.js';
import type { Settings } from '../options/writer-options.js';
import { matchesName, type Name } from '../syntax/names.js';
import { asksToPreserveSpace } from '../syntax/xml-space.js';
import type { InheritedState } from './position.js';

/** How the options want the text of an element written. */
export function textEventOf(tag: StartTag, settings: Settings): InheritedState['textEvent'] {
  if (isListed(tag, settings.nonEscapingElements)) return 'raw';
  return isListed(tag, settings.cdataElements) ? 'cdata' : 'text';
}

/** Whether the options or `xml:space` rule out the indentation that an element would get (XML 1.0 §2.10). */
export function preservesSpace(tag: StartTag, { indent, preserveSpace }: Settings): boolean {
  if (indent === undefined) return false;
  if (typeof preserveSpace === 'boolean' ? preserveSpace : isListed(tag, preserveSpace)) return true;
  return tag.attributes.some(({ name, value }) => asksToPreserveSpace(name, value));
}

/** The elements that any option lists. */
export function listedElements({ cdataElements, nonEscapingElements, preserveSpace }: Settings): readonly Name[] {
  const both = nonEscapingElements.length === 0 ? cdataElements : cdataElements.concat(nonEscapingElements);
  return typeof preserveSpace === 'boolean' ? both : both.concat(preserveSpace);
}

function isListed(tag: StartTag, names: readonly Name[]): boolean {
  for (const name of names) if (matchesName(name, tag)) return true;
  return false;
}
