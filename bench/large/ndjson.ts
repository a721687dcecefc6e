// A catalog as a line of JSON for each product. Both jobs write the same lines, in the same way.
import { createReadStream, writeSync } from 'node:fs';
import type { Job } from './main.js';

const BATCH_LENGTH = 1 << 16;
let batch = '';

function print(value: unknown): void {
  batch += `${JSON.stringify(value)}\n`;
  if (batch.length >= BATCH_LENGTH) flush();
}

function flush(): void {
  writeSync(1, batch);
  batch = '';
}

/** Our stream of objects. */
export const byObjects: Job = async ({ input }) => {
  const { readObjects } = await import('xmlwright/object');
  for await (const product of readObjects(createReadStream(input), 'product')) print(product);
  flush();
};

/** A handler that knows the shape of a product. */
export const bySaxes: Job = async ({ input }) => {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  let product: Record<string, unknown> = {};
  let text = '';
  parser.on('opentag', ({ name, attributes }) => {
    if (name === 'product') product = { '@id': attributes.id };
    text = '';
  });
  parser.on('text', (piece) => {
    text += piece;
  });
  parser.on('closetag', ({ name, attributes }) => {
    if (name === 'product') print(product);
    else if (name === 'price') product.price = { '@currency': attributes.currency, '#text': text };
    else if (name !== 'catalog') product[name] = text;
  });
  for await (const chunk of createReadStream(input, 'utf8')) parser.write(chunk);
  parser.close();
  flush();
};
