// Random documents, and random expressions of XPath 1.0 on which the standard leaves no choice.
import fc from 'fast-check';

const one = fc.constantFrom;
const join = (strings, ...parts) =>
  fc
    .tuple(...parts)
    .map((values) => values.reduce((text, value, index) => text + value + strings[index + 1], strings[0]));
const some = (part, most) => fc.array(part, { maxLength: most }).map((parts) => parts.join(''));
const words = one('1', '2', '3', '10', '2.5', '-1', ' 2 ', 'x', 'y', 'x y', 'é', '');

const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      one('a', 'b', 'c', 'p:a'),
      fc.dictionary(one('k', 'm', 'p:k'), words),
      fc.array(tie('child'), { maxLength: 5, size: 'max' }),
    )
    .map(([name, attributes, children]) => {
      const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${value}"`);
      return `<${name}${written.join('')}>${children.join('')}</${name}>`;
    }),
  child: fc.oneof(
    { maxDepth: 3, depthSize: 'max' },
    words,
    one('<!--1-->', '<?a 2?>', '<![CDATA[3]]>', '<b/>', '<a k="1">2</a>'),
    {
      weight: 2,
      arbitrary: tie('element'),
    },
  ),
}));

/** A document with enough nodes for the engine to use its indexes. */
export const documents = fc
  .array(element, { minLength: 3, maxLength: 6 })
  .map((elements) => `<!--0--><r xmlns:p="urn:p">${elements.join('')}</r><?z?>`);

const forwards = one('', '', '', 'descendant::', 'descendant-or-self::', 'self::', 'parent::', 'ancestor::');
const sideways = one('ancestor-or-self::', 'following-sibling::', 'preceding-sibling::', 'following::', 'preceding::');
const tests = one('a', 'b', 'c', '*', '*', 'node()', 'text()', 'comment()', 'processing-instruction()');
const comparisons = one('=', '=', '!=', '<', '<=', '>', '>=');

const grammar = fc.letrec((tie) => {
  const nested = (simple, ...others) =>
    fc.oneof({ maxDepth: 3, depthIdentifier: 'expression', depthSize: 'max' }, simple, ...others);
  const [nodes, number, string, boolean, any] = ['nodes', 'number', 'string', 'boolean', 'any'].map(tie);
  const predicate = join`[${fc.oneof(one('1', '2', 'last()', 'position() < 3', 'position() > 1', 'last() - 1'), any)}]`;
  // libxml2 skips the content of an attribute's element on the axis following, so a step goes to a parent first.
  const attribute = one('@k', '@m', '@*');
  const step = fc.oneof(
    join`${fc.oneof(forwards, sideways)}${tests}${some(predicate, 2)}`,
    one('*', 'a', 'b', '..', '.', '@k/..'),
  );
  const steps = join`${step}${some(join`${one('/', '/', '//')}${step}`, 2)}`;
  const simple = one('.', '*', 'a', '..', '//a', '//b', '//*', '/r/*', '//text()', '../*');
  const inner = nested(
    simple,
    join`${one('', '', '/', '//', '//*/')}${steps}`,
    join`(${tie('inner')} | ${tie('inner')})`,
    join`(${tie('inner')})${predicate}`,
    join`(${tie('inner')})/${steps}`,
  );
  return {
    inner,
    nodes: fc.oneof(tie('inner'), tie('inner'), join`${tie('inner')}/${attribute}`, one('@k', '//@k', '//@m')),
    number: nested(
      one('0', '1', '2', '2.5', 'count(*)'),
      join`${one('count', 'sum', 'number')}(${nodes})`,
      join`${one('floor', 'ceiling', 'round', 'number', '-')}(${any})`,
      join`(${any} ${one('+', '-', '*', 'mod')} ${any})`,
      join`string-length(${string})`,
    ),
    string: nested(
      join`'${words}'`,
      join`${one('string', 'name', 'local-name', 'namespace-uri', 'normalize-space')}(${nodes})`,
      join`${one('concat', 'substring-before', 'substring-after')}(${string}, ${string})`,
      join`substring(${string}, ${number}, ${number})`,
      join`translate(${string}, ${string}, ${string})`,
    ),
    boolean: nested(
      one('true()', 'false()', '@k = //@m', '. = ../*'),
      join`(${any} ${comparisons} ${any})`,
      join`(${nodes} ${comparisons} ${any})`,
      join`(${any} ${one('and', 'or')} ${any})`,
      join`${one('not', 'boolean')}(${any})`,
      join`${one('contains', 'starts-with')}(${string}, ${string})`,
    ),
    any: fc.oneof(nodes, number, string, boolean),
  };
});

/** An expression that gives nodes. */
export const nodeExpressions = grammar.nodes;

/** An expression that gives one value. */
export const valueExpressions = fc.oneof(grammar.number, grammar.string, grammar.boolean);
