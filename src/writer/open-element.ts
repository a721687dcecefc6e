import type { StartTag } from '../contracts/emitter.js';
import type { Settings } from '../options/writer-options.js';
import { matchesName, type Name } from '../syntax/names.js';

/** The event that carries the text of an element. */
export type TextEvent = 'text' | 'cdata' | 'raw';

/** An element whose start tag is complete, or the top level, which has no tag. */
export interface OpenElement {
  readonly parent: OpenElement | undefined;
  readonly tag: StartTag | undefined;
  readonly textEvent: TextEvent;
  /** The number of the last prefix that was made up for it or an element around it. */
  readonly generated: number;
  /** What the emitter's checks remember of it. */
  context: unknown;
}

/** How the options want the text of an element written. */
export function textEventOf(tag: StartTag, { cdataElements, nonEscapingElements }: Settings): TextEvent {
  if (isListed(tag, nonEscapingElements)) return 'raw';
  return isListed(tag, cdataElements) ? 'cdata' : 'text';
}

/** Whether the options or `xml:space` rule out indentation in an element (XML 1.0 §2.10). */
export function preservesSpace(tag: StartTag, { preserveSpace }: Settings): boolean {
  if (typeof preserveSpace === 'boolean' ? preserveSpace : isListed(tag, preserveSpace)) return true;
  return tag.attributes.some(({ name, value }) => name === 'xml:space' && value.trim() === 'preserve');
}

/** Whether an option that lists elements could mean one with this local name. */
export function mayBeListed(localName: string, settings: Settings): boolean {
  const { cdataElements, nonEscapingElements, preserveSpace } = settings;
  return (
    mayList(cdataElements, localName) ||
    mayList(nonEscapingElements, localName) ||
    (typeof preserveSpace !== 'boolean' && mayList(preserveSpace, localName))
  );
}

function mayList(names: readonly Name[], localName: string): boolean {
  for (const name of names) if ((typeof name === 'string' ? name : name.localName).endsWith(localName)) return true;
  return false;
}

function isListed(tag: StartTag, names: readonly Name[]): boolean {
  for (const name of names) if (matchesName(name, tag)) return true;
  return false;
}

/** The names from the root down to `element`, each after a slash. */
export function pathOf(element: OpenElement): string {
  const names: string[] = [];
  for (let at: OpenElement | undefined = element; at?.tag; at = at.parent) names.push(`/${at.tag.name}`);
  return names.reverse().join('');
}
