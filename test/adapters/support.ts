import { expect } from 'vitest';
import { createStringWriter, type StringWriter, type WriterOptions } from 'xmlwright';
import type { SAXAttribute, SAXHandler } from 'xmlwright/sax';

export const DEEP = 100_000;
export const DEEP_XML = `${'<a>'.repeat(DEEP)}x${'</a>'.repeat(DEEP)}`;

export function written(calls: (writer: StringWriter) => unknown, options?: WriterOptions): string {
  const writer = createStringWriter(options);
  calls(writer);
  return writer.toString();
}

/** For `toThrow`: an error with this code and these other properties. */
export function fault(code: string, more: object = {}): Error {
  return expect.objectContaining({ code, ...more });
}

/** A handler that notes each event as one line. */
export function recorder(): { handler: SAXHandler; events: string[] } {
  const events: string[] = [];
  const show = (item: unknown): unknown =>
    Array.isArray(item)
      ? item.map((a: SAXAttribute) => `{${a.uri}}${a.localName} ${a.qName}=${a.value}`).join()
      : String(item);
  const names = `startDocument endDocument startPrefixMapping endPrefixMapping startElement endElement characters
    processingInstruction skippedEntity startDTD endDTD startEntity endEntity startCDATA endCDATA comment elementDecl
    attributeDecl internalEntityDecl externalEntityDecl notationDecl unparsedEntityDecl`.split(/\s+/);
  const note =
    (name: string) =>
    (...given: unknown[]) =>
      events.push([name, ...given.map(show)].join('|'));
  return { handler: Object.fromEntries(names.map((name) => [name, note(name)])), events };
}
