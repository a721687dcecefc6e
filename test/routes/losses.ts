/**
 * What each kind of route may change, with the page of the manual that says so. Nothing else is excused.
 *
 * - `comments`, `instructions`: they are left out. `prolog`: only those outside the root are.
 * - `layout`: blank text between the children of an element that is not mixed.
 * - `blanks in a list`: all blank text in an element whose type has only children.
 * - `blankness beside comments`: an element that holds only comments or instructions is indented too.
 * - `sections`: CDATA becomes text, so a blank section can become layout.
 * - `empty sections`: they are left out.
 * - `blanks before a comment`: they are layout also without a line break.
 * - `prefixes`, `unused bindings`: names keep only their namespaces; bindings that no name uses are left out.
 * - `namespaces`: HTML has none, so only the names as they are written count.
 * - `no namespace`: names are written as typed, so one without a prefix takes the default namespace of its place.
 * - `blanks around the root`: the route takes any content, so in an open element it writes these too.
 * - `subset`: the route applies no internal subset, and is given no document with one.
 */
export const LOSSES = {
  nothing: [],
  'names as typed': ['no namespace'], // writing.md, templates.md, adapters.md
  trees: ['prolog', 'comments', 'instructions', 'sections'], // paths-and-trees.md
  'a tree as input': ['prolog', 'sections'], // reading.md
  'one element': ['prolog'], // reading.md
  'an edited document as input': ['empty sections'], // reading.md
  'an edited element as input': ['prolog', 'empty sections'], // reading.md
  objects: ['prolog', 'comments', 'instructions', 'sections', 'layout', 'no namespace'], // objects.md
  'typed objects': [
    'prolog',
    'comments',
    'instructions',
    'sections',
    'layout',
    'blanks in a list',
    'prefixes',
    'unused bindings',
  ], // typed-objects.md
  'new content': ['prolog', 'layout', 'blanks before a comment'], // editing.md
  'inner markup': ['subset', 'prolog', 'no namespace'], // editing.md, templates.md
  'inner markup of a tree': ['prolog', 'comments', 'instructions', 'sections', 'no namespace'], // paths-and-trees.md
  'the data model': ['sections'], // canonical.md, xpath.md
  'signed elements': ['subset', 'prolog', 'comments', 'instructions', 'sections'], // signatures.md
  formatter: ['layout'], // formatting.md
  select: ['prolog', 'comments', 'instructions', 'sections', 'layout'], // command.md
  'other parsers': ['subset', 'no namespace', 'blanks around the root'], // adapters.md
  signatures: ['subset', 'prolog', 'comments', 'sections'], // signatures.md
  'parsers without a DTD': ['subset'], // sax.md, dom.md
};

/** What options change, whatever the route. */
export function lossesOfOptions({ method = 'xml', indent, omitComments }, kind) {
  const isCanonical = method.includes('c14n');
  return [
    indent !== undefined && 'layout', // options.md
    indent !== undefined && kind !== 'formatter' && 'blankness beside comments', // options.md
    (omitComments || (isCanonical && !method.endsWith('comments'))) && 'comments', // options.md, canonical.md
    (method.startsWith('exc-') || method === 'html') && 'unused bindings', // canonical.md, html.md
    method === 'html' && 'namespaces', // html.md
    method.endsWith('html') && 'sections', // html.md
  ].filter(Boolean);
}

/** The codes with which a case may be refused. Any other refusal is a fault. */
export function refusalsOf({ text, options, isInvalid, keepsReferences }) {
  const keepsMarkupEntity = keepsReferences && text.includes('&markup;');
  const isNarrow = !(options.encoding ?? 'UTF').startsWith('UTF');
  const isHTML = options.method?.endsWith('html');
  const dropsSubset = options.omitDocumentType || !['xml', 'auto', undefined].includes(options.method);
  return [
    isInvalid && 'not-valid',
    keepsMarkupEntity && options.schema && 'not-valid', // validation.md
    isNarrow && /<!--€|<[/\w:]*é/.test(text) && 'unencodable', // encodings.md
    isHTML && text.includes('> c?>') && 'invalid-content', // html.md
    isHTML && isNarrow && text.includes('&#x85;') && 'unencodable', // html.md
    (isHTML || options.method?.includes('c14n')) && keepsMarkupEntity && 'invalid-content', // html.md, canonical.md
    dropsSubset && keepsMarkupEntity && 'undeclared-entity', // options.md, canonical.md
  ].filter(Boolean);
}
