// To add a route, put a file in ways/ whose default export names it:
//
//   export default {
//     'a tree': { losses: 'trees', write: ({ bytes }, writer) => parseXML(bytes).writeTo(writer) },
//     'a tree as a string': { losses: 'trees', give: ({ text }, options) => parseXML(text).toString(options) },
//   };
//
// losses    a row of losses.ts
// write     writes the document, which has `text`, `bytes` and the `tree` that saxes read, to a writer with random
//           options, at times inside an element that has bindings of its own
// give      returns the document as a string or bytes, or a promise of that. It gets a writer's random options, or
// options   these: an arbitrary. Those that are named like a writer's must mean the same
// validates whether the route refuses a document that is not valid for `schema`
// keepsReferences  whether it gives the writer entities by name
// runs      the number of cases, for a route that is slow
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createStringWriter, XMLError } from 'xmlwright';
import { propertyRuns } from '../support/property.js';
import { bytesOf, documents, isValid } from './documents.js';
import { htmlAsXML } from './html.js';
import { LOSSES, lossesOfOptions, refusalsOf } from './losses.js';
import { decode, meanings, readTree, rootOf, textOf } from './meaning.js';
import { schema, writerOptions } from './options.js';

const AROUND = { a: 'urn:a', '': 'urn:around', p: 'urn:c' };
const ROUTES = Object.values(import.meta.glob('./ways/*.ts', { eager: true, import: 'default' })).flatMap(
  Object.entries,
);

/**
 * Tests that every route gives the document that it was given, or refuses it for a stated reason. `judge.read` gives
 * the text of a result for saxes, and `judge.isValid` says whether it is valid.
 */
export function testRoutes(judge, runs) {
  test.for(ROUTES)('%s gives the same document', async ([, route]) => {
    const cases = fc.record({
      document: documents(!LOSSES[route.losses].includes('subset')),
      options: route.options ?? writerOptions,
      isEnclosed: route.write ? fc.boolean() : fc.constant(false),
    });
    const outcomes = [];
    const property = fc.asyncProperty(cases, async (given) => void outcomes.push(await check(route, given, judge)));
    await fc.assert(property, { ...propertyRuns(route.runs ?? runs), endOnFailure: route.runs !== undefined });
    expect(outcomes.filter((outcome) => outcome === 'same').length).toBeGreaterThan(outcomes.length / 3);
  });
}

async function check(route, { document, options: { isChecked, ...given }, isEnclosed }, judge) {
  const { text } = document;
  const options = isChecked ? { ...given, schema } : given;
  const losses = new Set([...LOSSES[route.losses], ...lossesOfOptions(options, route.losses)]);
  const expected = readTree(text, isEnclosed && losses.has('no namespace') ? AROUND : {});
  const input = { text, bytes: bytesOf(document), tree: readTree(text) };
  let result;
  try {
    result = route.give ? await route.give(input, options) : await written(route, input, options, isEnclosed);
  } catch (error) {
    const isInvalid = (isChecked || route.validates) && !isValid(rootOf(expected));
    if (error instanceof XMLError && refusalsOf({ ...route, text, options, isInvalid }).includes(error.code))
      return 'refused';
    throw error;
  }
  if (options.method === 'text') {
    const blanks = losses.has('layout') || (isEnclosed && losses.has('blanks around the root')) ? /\s/g : /(?!)/g;
    expect(Buffer.from(result).toString().replace(blanks, '')).toBe(textOf(expected).replace(blanks, ''));
    return 'same';
  }
  if (options.method === 'html')
    result = htmlAsXML(typeof result === 'string' ? result : decode(result, options.encoding));
  const whole = readTree(judge.read(result));
  const inner = isEnclosed && rootOf(whole).children.filter((node) => node.type !== 'text' || node.text.trim() !== '');
  const [before, after] = meanings(expected, inner ? { ...whole, children: inner } : whole, losses);
  expect(after, Buffer.from(result).toString()).toEqual(before);
  if ((isChecked || route.validates) && !losses.has('namespaces')) {
    expect(judge.isValid(result), Buffer.from(result).toString()).toBe(true);
  }
  return 'same';
}

async function written(route, input, options, isEnclosed) {
  const writer = createStringWriter(options);
  if (isEnclosed) {
    writer.writeStartElement('a', 'list', AROUND.a);
    for (const [prefix, uri] of Object.entries(AROUND)) writer.writeNamespace(prefix, uri);
  }
  await route.write(input, writer);
  if (isEnclosed) writer.writeEndElement();
  return writer.toBytes();
}
