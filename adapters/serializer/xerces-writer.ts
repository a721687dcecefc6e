import type { Doctype, ExpandedName, XMLStreamWriter } from '../../src/index.js';
import { RepeatedDeclarations } from './repeated-declarations.js';

type Call = (...given: unknown[]) => unknown;

/**
 * `writer` with the three habits of Xerces that no option gives: the XML declaration needs no call, `identifiers` are
 * only for a document that has no DOCTYPE, and a namespace declaration that repeats an outer one is dropped.
 *
 * It is a proxy because the interface of the writer can grow, and any of its calls may be the first.
 */
export function withXercesHabits<Writer extends XMLStreamWriter>(
  writer: Writer,
  identifiers: Pick<Doctype, 'publicId' | 'systemId'> | undefined,
): Writer {
  const repeated = new RepeatedDeclarations(writer);
  let isStarted = false;
  let needsDoctype = identifiers !== undefined;

  function startTag({ prefix, localName, namespaceURI }: Partial<ExpandedName>): void {
    if (needsDoctype) {
      const chosen = prefix ?? (namespaceURI && writer.getPrefix(namespaceURI));
      writer.writeDTD({ name: chosen ? `${chosen}:${localName}` : String(localName), ...identifiers });
      needsDoctype = false;
    }
    repeated.startTag(prefix, namespaceURI);
  }

  /** Does what has to come before a call. Returns whether the call is still to be made. */
  function prepare(call: string, given: unknown[]): boolean {
    const [first, second] = given;
    if (!isStarted && call.startsWith('write')) {
      if (call !== 'writeStartDocument') writer.writeStartDocument();
      isStarted = true;
    }
    if (call === 'writeStartElement' || call === 'writeEmptyElement') startTag(nameIn(given));
    else if (call === 'writeElement') startTag(nameIn([first]));
    else if (call === 'writeDTD') needsDoctype = false;
    else if (call === 'setPrefix') repeated.prefer(first);
    else if (call === 'setDefaultNamespace') repeated.prefer('');
    else if (call === 'writeNamespace') return !repeated.drops(first, second);
    else if (call === 'writeDefaultNamespace') return !repeated.drops('', first);
    else if (
      call === 'writeAttribute' &&
      given.length === 2 &&
      typeof first === 'string' &&
      /^xmlns(:.|$)/.test(first)
    ) {
      return !repeated.drops(first.slice('xmlns:'.length), second);
    }
    return true;
  }

  const calls = new Map<string, Call>();
  const proxy = new Proxy(writer, {
    get(target, key) {
      const member: unknown = Reflect.get(target, key);
      if (typeof member !== 'function' || typeof key !== 'string') return member;
      if (!calls.has(key)) {
        calls.set(key, (...given) => {
          const result = prepare(key, given) ? member.apply(target, given) : target;
          return result === target ? proxy : result;
        });
      }
      return calls.get(key);
    },
  });
  return proxy;
}

/** The parts of a name in any form of `writeStartElement`. A name as typed is all in `localName`. */
function nameIn(given: unknown[]): Partial<ExpandedName> {
  const [first, second, third] = given as string[];
  if (given.length > 2) return { prefix: first, localName: second, namespaceURI: third };
  if (given.length > 1) return { namespaceURI: first, localName: second };
  return typeof first === 'object' ? (first ?? {}) : { localName: first };
}
