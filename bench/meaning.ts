import { createHash } from 'node:crypto';
import { SaxesParser } from 'saxes';

const known = new Map<string, string>();

/** A digest of a result that is the same for every spelling, encoding and indentation of one document. */
export function meaningOf(result: Buffer): string {
  // A reader's checksum.
  if (result[0] !== 0x3c) return result.toString();
  const key = createHash('sha1').update(result).digest('hex');
  const meaning = known.get(key) ?? digestEvents(decode(result));
  known.set(key, meaning);
  return meaning;
}

function decode(bytes: Buffer): string {
  const label = /^<\?xml[^>]* encoding=["']([\w-]+)/.exec(bytes.toString('latin1', 0, 100))?.[1] ?? 'UTF-8';
  return label === 'ISO-8859-1' ? bytes.toString('latin1') : new TextDecoder(label, { fatal: true }).decode(bytes);
}

function digestEvents(document: string): string {
  const events: string[] = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', ({ uri, local, attributes }) => {
    events.push(`<{${uri}}${local}`);
    for (const { uri, local, value } of Object.values(attributes)) events.push(`@{${uri}}${local}=${value}`);
  });
  parser.on('closetag', () => events.push('>'));
  parser.on('text', (text) => /^\n *$/.test(text) || events.push(text));
  parser.write(document).close();
  return createHash('sha1').update(events.join('\0')).digest('hex');
}
