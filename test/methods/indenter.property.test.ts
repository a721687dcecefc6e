import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyAll, createReader } from 'xmlwright';
import { propertyRuns } from '../support/property.js';
import { saxesEvents } from '../support/saxes-events.js';
import { write } from '../support/write.js';

const treeOf = (leaf) =>
  fc.letrec((tie) => ({
    element: fc.record({
      preserves: fc.integer({ min: 0, max: 15 }).map((n) => n === 0),
      children: fc.array(fc.oneof({ maxDepth: 5, depthSize: 'large' }, leaf, tie('element'), tie('element')), {
        maxLength: 4,
      }),
    }),
  })).element;
const leaves = ['\n', '\n   ', '\n\t', ' ', 'text', ' é ', { comment: 'c' }, { children: ['x'] }, { children: [] }];

function writeNode(writer, node) {
  if (typeof node === 'string') writer.writeCharacters(node);
  else if (node.comment) writer.writeComment(node.comment);
  else {
    writer.writeStartElement('e');
    if (node.preserves) writer.writeAttribute('xml:space', 'preserve');
    for (const child of node.children) writeNode(writer, child);
    writer.writeEndElement();
  }
}

const isText = (node) => typeof node === 'string';

/** The rule as the manual states it, on a whole tree. */
function laidOut(node, margin = '\n') {
  if (isText(node) || node.comment) return node;
  const text = node.children.filter(isText).join('');
  const others = node.children.filter((child) => !isText(child));
  const isMixed = text.trim() !== '' || (text !== '' && !text.includes('\n'));
  if (node.preserves || isMixed || others.length === 0) return node;
  const inner = `${margin}  `;
  return { children: [...others.flatMap((child) => [inner, laidOut(child, inner)]), margin] };
}

const format = (text) => write((w) => copyAll(createReader(text), w), { indent: 2 });

test('indenting changes nothing but blank text in elements that are not mixed', () => {
  fc.assert(
    fc.property(treeOf(fc.constantFrom(...leaves)), (tree) => {
      const output = write((w) => writeNode(w, tree), { indent: 2 });
      expect(output).toBe(`${write((w) => writeNode(w, laidOut(tree)))}\n`);
      expect(format(output)).toBe(output);
    }),
    propertyRuns(1500),
  );
});

test('past the look-ahead, text is still kept and formatting twice equals formatting once', () => {
  const large = { children: ['y'.repeat(30_000)] };
  const texts = (output) => saxesEvents(output).filter(({ type, text }) => type !== 'text' || text.trim() !== '');
  fc.assert(
    fc.property(treeOf(fc.constantFrom(...leaves.filter((leaf) => leaf !== ' '), large, large, large)), (tree) => {
      const output = write((w) => writeNode(w, tree), { indent: 2 });
      expect(texts(output)).toEqual(texts(write((w) => writeNode(w, tree))));
      expect(format(output) === output).toBe(true);
      expect(write((w) => writeNode(w, tree), { indent: 2, trace: () => {} }) === output).toBe(true);
    }),
    propertyRuns(200),
  );
});
