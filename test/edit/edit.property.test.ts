import fc from 'fast-check';
import iconv from 'iconv-lite';
import { parseXmlDocument, parseXmlFragment } from 'slimdom';
import { expect, test } from 'vitest';
import { editXML } from '../../src/edit/index.js';
import { parseXML, xml } from '../../src/index.js';
import { propertyRuns } from '../support/property.js';
import { codeOf } from './edited.js';
import { DOCTYPE, markupOf, spelledDocument } from './spelled-documents.js';

const URIS = { '': null, p: 'urn:p' };
const ENCODINGS = [
  ['UTF-8', 'utf8', ''],
  ['UTF-8', 'utf8', '\ufeff'],
  ['UTF-16', 'utf16be', '\ufeff'],
  ['ISO-8859-1', 'latin1', ''],
] as const;
const VALUES = ['', 'v', ']]', '>', ' ', `<&"'`, 'é€😀', 'a\nb\r\t'];

/** Each is for the editor, and as XML for the DOM. */
const CONTENTS = [
  () => [xml`<n/>`, '<n/>'],
  () => [xml`<!--new--><p:n y="'"><m/><m>t</m></p:n>`, `<!--new--><p:n y="'"><m/><m>t</m></p:n>`],
  (value) => [xml`<n x="${value}">${value}</n>`, `<n x="${asReferences(value)}">${asReferences(value)}</n>`],
  (value) => [value, asReferences(value)],
];
const asReferences = (value) => [...value].map((character) => `&#${character.codePointAt(0)};`).join('');

const REJECTED = [
  ['invalid-character', (element) => element.setText('a\0')],
  ['invalid-character', (element) => element.append(xml`<n/><n>${'\ud800'}</n>`)],
  ['invalid-name', (element) => element.setAttribute('1', 'v')],
  ['unbound-namespace', (element) => element.setAttribute('q:x', 'v')],
  ['unbound-namespace', (element) => element.replaceWith(xml`<n><q:m/></n>`)],
] as const;

const anEdit = fc.record({
  target: fc.nat(),
  method: fc.constantFrom(
    ...['setText', 'setAttribute', 'removeAttribute', 'append', 'prepend', 'before', 'after', 'replaceWith'],
    ...['remove', 'rejected'],
  ),
  name: fc.constantFrom('x', 'z', 'p:x'),
  value: fc.constantFrom(...VALUES),
  content: fc.constantFrom(...CONTENTS),
  rejected: fc.constantFrom(...REJECTED),
});

/** Makes an edit in both documents. */
function apply(document, dom, { target, method, name, value, content, rejected }) {
  const elements = document.findAll('*');
  const index = target % elements.length;
  const [element, node] = [elements[index], descendants(dom).filter(({ nodeType }) => nodeType === 1)[index]];
  const before = document.toString();
  const leavesRoot = index === 0 && ['before', 'after', 'replaceWith', 'remove'].includes(method);
  if (method === 'rejected' || leavesRoot) {
    const [code, edit] = leavesRoot ? ['invalid-state', () => element[method](xml`<n/><n/>`)] : rejected;
    expect([codeOf(() => edit(element)), document.toString()]).toEqual([code, before]);
    return;
  }
  const uri = URIS[name.includes(':') ? 'p' : ''];
  if (method === 'setText') {
    element.setText(value);
    if (node.children.length > 0 || node.textContent !== value) node.textContent = value;
  } else if (method === 'setAttribute') {
    element.setAttribute(name, value);
    if (node.getAttribute(name) === value) return;
    node.setAttributeNS(uri, name, value);
    node.getAttributeNode(name).markup = undefined;
  } else if (method === 'removeAttribute' || method === 'remove') {
    element[method](name);
    node[method](...(method === 'remove' ? [] : [name]));
  } else {
    const [ours, theirs] = content(value);
    element[method](ours);
    node[method](parseXmlFragment(theirs, { resolveNamespacePrefix: (prefix) => URIS[prefix] ?? undefined }));
  }
}

function descendants(node) {
  return node.childNodes.flatMap((child) => [child, ...descendants(child)]);
}

/** Builds the DOM from the values, and notes on each node how it is written. */
function toDOM(dom, spelled) {
  const { name, text, cdata, comment, markup } = spelled;
  if (name === undefined) {
    const node = comment === undefined ? dom.createTextNode(text ?? cdata) : dom.createComment(comment);
    return Object.assign(node, { markup });
  }
  const uriOf = (name) => URIS[name.includes(':') ? 'p' : ''];
  const element = Object.assign(dom.createElementNS(uriOf(name), name), { markup: `<${name}` });
  for (const { name, value, markup } of spelled.attributes) {
    element.setAttributeNS(uriOf(name), name, value);
    element.getAttributeNode(name).markup = markup;
  }
  element.append(...spelled.children.map((child) => toDOM(dom, child)));
  return element;
}

/** What a DOM means. With `hasLines`, that leaves out whitespace, and the place of a comment among elements. */
function meaningOf(element, hasLines) {
  const content = [''];
  const comments = [];
  for (const node of element.childNodes) {
    if (node.nodeType === 1) content.push(meaningOf(node, hasLines), '');
    else if (node.nodeType !== 8) content[content.length - 1] += hasLines ? node.data.replace(/\s/g, '') : node.data;
    else if (hasLines) comments.push(node.data);
    else content.push([node.data], '');
  }
  const attributes = element.attributes.map(({ name, namespaceURI, value }) => [name, namespaceURI, value]);
  return { name: element.nodeName, uri: element.namespaceURI, attributes, content, comments: comments.sort() };
}

/** The markup that the edits have left alone, in order. Whitespace, and what may be respelled at a seam, is left out. */
function untouched(dom) {
  const parts = descendants(dom).flatMap((node) => [node, ...(node.attributes ?? [])]);
  return parts.flatMap(({ markup }) => markup?.trim().replace(/^[\]>]/, '') ?? []);
}

test.each([false, true])('edits do what they do in a DOM, and keep all other markup (lines: %s)', (hasLines) => {
  const documents = fc.tuple(spelledDocument(hasLines), fc.constantFrom(...ENCODINGS));
  const property = fc.property(documents, fc.array(anEdit, { maxLength: 8 }), ([body, [label, codec, mark]], edits) => {
    const lineEnd = hasLines ? '\r\n' : '';
    const prolog = `${mark}<?xml version='1.0' encoding="${label}" ?>${lineEnd}${DOCTYPE}${lineEnd}<r xmlns:p = 'urn:p'`;
    const document = editXML(iconv.encode(`${prolog}>${lineEnd}${markupOf(body)}${lineEnd}</r>${lineEnd}`, codec));
    const dom = parseXmlDocument('<r xmlns:p="urn:p"/>');
    dom.documentElement.append(toDOM(dom, body));
    for (const edit of edits) apply(document, dom, edit);

    const text = iconv.decode(Buffer.from(document.toBytes()), codec, { stripBOM: false });
    expect(text).toBe(document.toString());
    const reread = parseXmlDocument(text.slice(mark.length)).documentElement;
    expect(meaningOf(reread, hasLines)).toEqual(meaningOf(dom.documentElement, hasLines));
    expect(JSON.stringify(document.root)).toBe(JSON.stringify(parseXML(text)));
    expect(document.findAll('*').map(({ name }) => name)).toEqual([
      'r',
      ...parseXML(text)
        .findAll('.//*')
        .map(({ name }) => name),
    ]);
    expect(text.slice(0, prolog.length)).toBe(prolog);
    let index = prolog.length;
    for (const markup of untouched(dom)) {
      expect(text.slice(index)).toContain(markup);
      index = text.indexOf(markup, index) + markup.length;
    }
  });
  fc.assert(property, propertyRuns(200));
});

test('an attribute or a sibling that is added and removed again leaves every byte as it was', () => {
  const property = fc.property(
    spelledDocument(true),
    fc.nat(),
    fc.constantFrom('before', 'after'),
    (body, target, side) => {
      const text = `${DOCTYPE}<r xmlns:p="urn:p">\n ${markupOf(body)}\n</r>`;
      const document = editXML(text);
      const elements = document.root.findAll('.//*');
      const element = elements[target % elements.length];
      element.setAttribute('new', 'v').removeAttribute('new')[side](xml`<n><m/></n>`);
      const shared = document.toString();
      document.get('n').remove();
      // A line is removed only if the element had it to itself, which it has not in mixed content or before an end tag.
      const isExact =
        element.parent.children.every((child) => typeof child !== 'string' || child.trim() === '') &&
        !/<\/n><\//.test(shared);
      const compared = (markup) => (isExact ? markup : markup.replace(/\s/g, ''));
      expect(compared(document.toString())).toBe(compared(text));
    },
  );
  fc.assert(property, propertyRuns(200));
});
