import fc from 'fast-check';
import iconv from 'iconv-lite';
import { parseXmlDocument } from 'slimdom';
import { expect, test } from 'vitest';
import { editXML } from '../../src/edit/index.js';
import { parseXML, xml } from '../../src/index.js';
import { nodeOf } from '../../src/navigator/node.js';
import { compareOrder } from '../../src/navigator/order.js';
import { propertyRuns } from '../support/property.js';
import { codeOf } from './edited.js';
import { DOCTYPE, markupOf, spelledDocument } from './spelled-documents.js';

const ENCODINGS = [
  ['UTF-8', 'utf8', ''],
  ['UTF-16', 'utf16le', '\ufeff'],
  ['ISO-8859-1', 'latin1', ''],
] as const;
const DECLARATIONS = [
  ['xmlns', 'urn:d'],
  ['xmlns', ''],
  ['xmlns:p', 'urn:q'],
];
const NAMES = [
  { name: 'n' },
  { name: 'p:n' },
  { name: { namespaceURI: 'urn:new', localName: 'n' }, uri: 'urn:new' },
  { name: { namespaceURI: '', localName: 'n' }, uri: '' },
];

const anEdit = fc.record({
  method: fc.constantFrom(
    ...['rename', 'wrap', 'unwrap', 'moveTo', 'moveTo', 'sortChildren', 'insert', 'remove'],
    ...['setNode', 'removeNode'],
  ),
  subject: fc.nat(),
  other: fc.nat(),
  where: fc.constantFrom('append', 'prepend', 'before', 'after'),
  name: fc.constantFrom(...NAMES),
  value: fc.constantFrom('v', ']]', '>', 'é&'),
});

const isElement = (node) => node.nodeType === 1;
const isComment = (node) => node.nodeType === 8;
const isText = (node) => node.nodeType === 3 || node.nodeType === 4;
const isMixed = (node) => node.childNodes.some((child) => child.nodeType === 4 || (isText(child) && child.data.trim()));
const descendants = (node) => node.childNodes.flatMap((child) => [child, ...descendants(child)]);
const byName = (a, b) => b.localName.localeCompare(a.localName);

/** A DOM element with the name that new content would get in `place`. */
function create(dom, { name, uri }, place) {
  const prefix = typeof name === 'string' && name.includes(':') ? 'p' : '';
  const element = dom.createElementNS(uri ?? place?.getNamespaceURI(prefix) ?? null, 'n');
  return Object.assign(element, { kept: [] });
}

/** The code with which an edit must be refused, if any. */
function refusalOf(dom, { method, where }, node, target) {
  const isBeside = where === 'before' || where === 'after';
  if (method === 'sortChildren') return node.children.length > 0 && isMixed(node) ? 'invalid-content' : undefined;
  if (method === 'moveTo') {
    const leavesRoot = isBeside && target === dom.documentElement && target !== node;
    return leavesRoot || node.contains(isBeside ? target.parentNode : target) ? 'invalid-state' : undefined;
  }
  const keepsRoot = method === 'unwrap' ? node.children.length === 1 && !isMixed(node) : method !== 'remove';
  return node === dom.documentElement && (!keepsRoot || (method === 'insert' && isBeside))
    ? 'invalid-state'
    : undefined;
}

/** Makes an edit in both documents. Each element of the DOM has the `handle` that it stands for. */
function apply(document, dom, edit) {
  const { method, where, name, value } = edit;
  const elements = descendants(dom).filter(isElement);
  const [node, target] = [edit.subject, edit.other].map((number) => elements[number % elements.length]);
  const { handle } = node;
  if (method.endsWith('Node')) return applyToNode(dom, node, edit);
  const given = { moveTo: [target.handle, where], sortChildren: [byName], insert: [where, xml`<n>${value}</n>`] };
  const call = () => handle[method](...(given[method] ?? [name.name]));
  const place = method === 'rename' || (method === 'insert' && /pend/.test(where)) ? handle : handle.parent;
  const isUnbound = ['rename', 'wrap'].includes(method) && name.name === 'p:n' && !place?.getNamespaceURI('p');
  const code = isUnbound ? 'unbound-namespace' : refusalOf(dom, edit, node, target);
  if (code) {
    const before = document.toString();
    return expect([codeOf(call), document.toString()]).toEqual([code, before]);
  }

  const made = create(dom, method === 'insert' ? NAMES[0] : name, place);
  const result = call();
  if (method === 'rename') {
    for (const attribute of [...node.attributes]) made.setAttributeNode(node.removeAttributeNode(attribute));
    made.append(...node.childNodes);
    node.replaceWith(Object.assign(made, { handle, kept: node.kept }));
  } else if (method === 'wrap') {
    node.replaceWith(Object.assign(made, { handle: result }));
    made.append(node);
  } else if (method === 'unwrap') {
    node.replaceWith(...node.childNodes.filter((child) => node !== dom.documentElement || !isText(child)));
  } else if (method === 'moveTo') {
    if (target !== node) target[where](node);
    // Which comments go along is a matter of lines, which a DOM does not have.
    for (const comment of descendants(dom).filter(isComment)) {
      if (comment.handle.parent !== comment.parentNode.handle) node.before(comment);
    }
  } else if (method === 'sortChildren') node.append(...[...node.children].sort(byName));
  else if (method === 'insert') node[where](Object.assign(made, { handle: result[0], textContent: value }));
  else node.remove();
}

/** Edits the text of an element without children, or else a comment, which leaves the model of the others simple. */
function applyToNode(dom, node, { method, other, value }) {
  const { nodes } = node.handle;
  const child = nodes[other % nodes.length];
  if (child?.kind === 'comment') {
    const comment = descendants(dom).find(({ handle }) => handle === child);
    if (method === 'removeNode') child.remove();
    else child.setText(value);
    if (method === 'removeNode') comment.remove();
    else comment.data = value;
  } else if (child?.kind === 'text' && nodes.length === 1) {
    if (method === 'removeNode') child.remove();
    else child.setText(value);
    node.textContent = method === 'setNode' ? value : '';
    node.kept = node.kept.filter((markup) => markup.includes('='));
  }
}

/** What an element means, without its comments and declarations. With `hasLines`, also without whitespace. */
function meaningOf(element, hasLines) {
  const content = [''];
  for (const node of element.childNodes) {
    if (isElement(node)) content.push(meaningOf(node, hasLines), '');
    else if (isText(node)) content[content.length - 1] += hasLines ? node.data.replace(/\s/g, '') : node.data;
  }
  const attributes = element.attributes
    .filter(({ name }) => !name.startsWith('xmlns'))
    .map(({ name, namespaceURI, value }) => [name, namespaceURI, value]);
  return { name: element.localName, uri: element.namespaceURI, attributes, content };
}

const commentsOf = (dom) =>
  descendants(dom)
    .filter(isComment)
    .map(({ data }) => data);
const spelledElements = (node) => (node.name ? [node, ...node.children.flatMap(spelledElements)] : []);
const hasBlankText = (node) => (node.name ? node.children.some(hasBlankText) : /^ +$/.test(node.text ?? ''));

/** Every node of an edited document in order, by the navigator. */
function nodesOf(node) {
  const all = [node];
  for (let child = node.firstChild(); child; child = child.nextSibling()) all.push(...nodesOf(child));
  return all;
}
const shown = ({ kind, name, namespaceURI, text, depth }) => [kind, name, namespaceURI, text, depth];

test.each([false, true])('restructuring does what it does in a DOM, and keeps the markup (lines: %s)', (hasLines) => {
  const bodies = spelledDocument(hasLines, DECLARATIONS).filter((body) => hasLines || !hasBlankText(body));
  const edits = fc.array(anEdit, { maxLength: 8 });
  const property = fc.property(bodies, fc.constantFrom(...ENCODINGS), edits, (body, [label, codec, mark], edits) => {
    const lineEnd = hasLines ? '\r\n' : '';
    const prolog = `<?xml version='1.0' encoding="${label}" ?>${lineEnd}${DOCTYPE}${lineEnd}`;
    const original = `${prolog}<r xmlns:p = 'urn:p'>${lineEnd}${markupOf(body)}${lineEnd}</r>${lineEnd}`;
    const document = editXML(iconv.encode(mark + original, codec));
    const dom = parseXmlDocument(original);
    const [handles, spelled] = [document.findAll('*'), [{ attributes: [], children: [] }, ...spelledElements(body)]];
    for (const [index, node] of descendants(dom).filter(isElement).entries()) {
      const { attributes, children } = spelled[index];
      const parts = [...attributes.filter(({ name }) => name !== 'xmlns'), ...children.filter(({ text }) => text)];
      Object.assign(node, {
        handle: handles[index],
        kept: parts.map(({ markup }) => markup.trim().replace(/^[\]>]/, '')),
      });
    }
    const comments = nodesOf(nodeOf(document)).filter(({ kind }) => kind === 'comment');
    for (const [index, node] of descendants(dom).filter(isComment).entries()) node.handle = comments[index].toItem();
    for (const edit of edits) {
      apply(document, dom, edit);
      // The order that is worked out here must not outlast the next edit.
      const nodes = nodesOf(nodeOf(document));
      expect(nodes.slice(1).every((node, index) => compareOrder(nodes[index], node) < 0)).toBe(true);
    }

    const text = iconv.decode(Buffer.from(document.toBytes()), codec, { stripBOM: false });
    expect(text).toBe(document.toString());
    expect(text.startsWith(mark + prolog)).toBe(true);
    const reread = parseXmlDocument(text.slice(mark.length));
    expect(meaningOf(reread.documentElement, hasLines)).toEqual(meaningOf(dom.documentElement, hasLines));
    expect(commentsOf(reread).sort()).toEqual(commentsOf(dom).sort());
    const elements = descendants(dom).filter(isElement);
    for (const markup of elements.flatMap(({ kept }) => kept)) expect(text).toContain(markup);

    const found = document.findAll('*');
    expect(elements.map(({ handle }) => found.indexOf(handle))).toEqual(found.map((_, index) => index));
    expect(JSON.stringify(document.root)).toBe(JSON.stringify(parseXML(text)));
    expect(nodesOf(nodeOf(document)).map(shown)).toEqual(nodesOf(nodeOf(editXML(text))).map(shown));
  });
  fc.assert(property, propertyRuns(150));
});
