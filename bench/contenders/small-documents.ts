// Each contender reads a document of 1 KB from bytes, with a new reader, and counts its elements.
import { SaxesParser } from 'saxes';
import { createReader } from 'xmlwright';
import type { Contender } from '../contender.js';
import { documentOf } from './strings.js';

function counting(count: (bytes: Buffer) => number): Contender {
  return (workload) => {
    const bytes = Buffer.concat([Buffer.from('<?xml version="1.0" encoding="UTF-8"?>'), documentOf(workload)]);
    return () => count(bytes);
  };
}

/** Our pull reader. */
export const xmlwright: Contender = counting((bytes) => {
  const reader = createReader(bytes);
  let elements = 0;
  while (reader.hasNext()) if (reader.next() === 'startElement') elements++;
  return elements;
});

/** saxes, with namespaces. */
export const saxes: Contender = counting((bytes) => {
  const parser = new SaxesParser({ xmlns: true });
  let elements = 0;
  parser.on('opentag', () => void elements++);
  parser.write(bytes.toString()).close();
  return elements;
});
