import fc from 'fast-check';

/** A value, and one way to write it. */
const pairs = (...all) => fc.constantFrom(...all.map((each) => (typeof each === 'string' ? [each, each] : each)));
const joined = (pair, minLength) =>
  fc
    .array(pair, { minLength, maxLength: 3 })
    .map((all) => [0, 1].map((side) => all.map((each) => each[side]).join('')));

const WORDS = ['x', 'é', ']', ']]', ['<', '&lt;'], ['€', '&#x20ac;'], ['A', '&#65;'], ['ent', '&e;'], ['', '&none;']];
const text = joined(pairs(...WORDS, ' ', '>'), 1).filter(([, markup]) => !markup.includes(']]>'));
const value = joined(pairs(...WORDS, [' ', '\t'], ['"', '&quot;'], ['\n', '&#10;']), 0);

/**
 * A document in many spellings, as a tree of `{ name, attributes, children }`, `{ text }`, `{ cdata }` and
 * `{ comment }` in which each part has its `markup`. With `hasLines`, its whitespace has line ends of all kinds.
 * `declarations` are pairs of a name and a URI that its tags may have.
 */
export function spelledDocument(hasLines: boolean, declarations: string[][] = []) {
  const space = hasLines ? fc.constantFrom(' ', '  ', '\n   ', '\r\n\t') : fc.constantFrom(' ', '\t ');
  const optionalSpace = fc.oneof(fc.constant(''), fc.constant(''), space);
  const layout = hasLines ? fc.constantFrom('', '\n', '\n  ', '\n  ', '\r\n\t', '\r ', ' \n\n    ') : fc.constant('');
  const attribute = fc
    .tuple(fc.constantFrom('x', 'y', 'p:x'), space, optionalSpace, fc.constantFrom('"', "'"), value)
    .map(([name, before, around, quote, [value, markup]]) => ({
      name,
      value,
      markup: `${before}${name}${around}=${around}${quote}${markup}${quote}`,
    }));
  const leaf = fc.oneof(
    text.map(([text, markup]) => ({ text, markup })),
    fc.constant({ cdata: '<&', markup: '<![CDATA[<&]]>' }),
    fc.nat(99).map((number) => ({ comment: ` ${number} `, markup: `<!-- ${number} -->` })),
  );
  const { element } = fc.letrec((tie) => ({
    node: fc.oneof({ maxDepth: 3, depthSize: 'small' }, leaf, { arbitrary: tie('element'), weight: 4 }),
    element: fc
      .record({
        name: fc.constantFrom('a', 'b', 'p:c'),
        attributes: fc.uniqueArray(fc.oneof(attribute, ...declarations.map(declaration)), {
          selector: ({ name }) => name,
          maxLength: 3,
        }),
        nodes: fc.array(fc.tuple(layout, tie('node')), { maxLength: 4 }),
        last: layout,
        tagSpace: optionalSpace,
        isShort: fc.boolean(),
      })
      .map(({ nodes, last, ...element }) => ({
        ...element,
        children: joinTexts([...nodes.flatMap(([blank, node]) => [layoutNode(blank), node]), layoutNode(last)]),
      })),
  }));
  return element.filter((root) => !markupOf(root).replaceAll('<&]]>', '').includes(']]>'));
}

function declaration([name, value]) {
  return fc.constant({ name, value, markup: ` ${name}='${value}'` });
}

function layoutNode(markup) {
  return { text: markup.replace(/\r\n?/g, '\n'), markup };
}

function joinTexts(nodes) {
  const all = [];
  for (const node of nodes.filter(({ markup }) => markup !== '')) {
    const last = all.at(-1);
    if (node.text === undefined || last?.text === undefined) all.push(node);
    else all[all.length - 1] = { text: last.text + node.text, markup: last.markup + node.markup };
  }
  return all;
}

/** What the entities of `spelledDocument` need. */
export const DOCTYPE = `<!DOCTYPE r [ <!ENTITY e 'ent'><!ENTITY none "">]>`;

/** The text of a node of `spelledDocument`. */
export function markupOf(node) {
  if (node.name === undefined) return node.markup;
  const { name, attributes, children, tagSpace, isShort } = node;
  const tag = `<${name}${attributes.map(({ markup }) => markup).join('')}${tagSpace}`;
  return isShort && children.length === 0
    ? `${tag}/>`
    : `${tag}>${children.map(markupOf).join('')}</${name}${tagSpace}>`;
}
