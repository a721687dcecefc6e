import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { atAnyDepth, bitsInStream, bitsInTree, documents, streamPaths, treePaths } from '../path/random-paths.js';
import { propertyRuns } from '../support/property.js';

const PATHS_A_DOCUMENT = { minLength: 40, maxLength: 40 };

/** For each expression, the bits of the elements that xmllint selects, in document order. */
function selectedBy(xml, expressions) {
  const sums = expressions.map((expression) => `sum((${expression})/@bit)`).join(",' ',");
  return execFileSync('xmllint', ['--xpath', `concat(${sums},'')`, '-'], { input: xml, encoding: 'utf8' })
    .split(' ')
    .map((sum) => Array.from({ length: 30 }, (_, index) => 2 ** index).filter((bit) => Number(sum) & bit));
}

test("on a tree, random paths select what xmllint's XPath does", () => {
  let matches = 0;
  const property = fc.property(documents, fc.array(treePaths, PATHS_A_DOCUMENT), (xml, paths) => {
    const expected = selectedBy(
      xml,
      paths.map(({ xpath }) => (xpath.startsWith('/') ? xpath : `/*/${xpath}`)),
    );
    for (const [index, { path }] of paths.entries())
      expect([path, bitsInTree(xml, path)]).toEqual([path, expected[index]]);
    matches += expected.flat().length;
  });
  fc.assert(property, propertyRuns(150));
  expect(matches).toBeGreaterThan(3000);
});

test('on a stream, they select the outermost of those', async () => {
  let matches = 0;
  const property = fc.asyncProperty(documents, fc.array(streamPaths, PATHS_A_DOCUMENT), async (xml, paths) => {
    const all = paths.map(({ xpath }) => atAnyDepth(xpath));
    const found = selectedBy(xml, [...all, ...all.map((xpath) => `${xpath}//*`)]);
    for (const [index, { path }] of paths.entries()) {
      const outermost = found[index].filter((bit) => !found[paths.length + index].includes(bit));
      expect([path, await bitsInStream(xml, path)]).toEqual([path, outermost]);
      matches += outermost.length;
    }
  });
  await fc.assert(property, propertyRuns(150));
  expect(matches).toBeGreaterThan(3000);
});
