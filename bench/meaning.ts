import { createHash } from 'node:crypto';
import { SaxesParser } from 'saxes';

const known = new Map<string, string>();

/**
 * A digest of a result that is the same for every spelling, encoding and indentation of its documents. With
 * `namesOnly`, values are left out: saxes cannot tell that a DOCTYPE's entity and its text are the same.
 */
export function meaningOf(result: Buffer, namesOnly: boolean): string {
  // A checksum.
  if (result[0] !== 0x3c) return result.toString();
  const key = createHash('sha1').update(result).digest('hex');
  const meaning =
    known.get(key) ??
    decode(result)
      .split('\0')
      .map(namesOnly ? digestNames : digestEvents)
      .join();
  known.set(key, meaning);
  return meaning;
}

function decode(bytes: Buffer): string {
  const label = /^<\?xml[^>]* encoding=["']([\w-]+)/.exec(bytes.toString('latin1', 0, 100))?.[1] ?? 'UTF-8';
  return label === 'ISO-8859-1' ? bytes.toString('latin1') : new TextDecoder(label, { fatal: true }).decode(bytes);
}

function digestEvents(document: string): string {
  const hash = createHash('sha1');
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', ({ uri, local, attributes }) => {
    const values = Object.values(attributes).map(({ uri, local, value }) => `\0@{${uri}}${local}=${value}`);
    hash.update(`\0<{${uri}}${local}${values.join('')}`);
  });
  parser.on('closetag', () => hash.update('\0>'));
  parser.on('text', (text) => /^\n *$/.test(text) || hash.update(text));
  parser.on('cdata', (text) => hash.update(text));
  parser.write(document).close();
  return hash.digest('hex');
}

function digestNames(document: string): string {
  const hash = createHash('sha1');
  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => hash.update(`<${name}`));
  parser.on('closetag', () => hash.update('>'));
  parser.on('error', () => {});
  parser.write(document).close();
  return hash.digest('hex');
}
