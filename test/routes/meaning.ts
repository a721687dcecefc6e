import { SaxesParser } from 'saxes';

const XMLNS = 'http://www.w3.org/2000/xmlns/';
const isBlank = (text) => /^[ \t\r\n]*$/.test(text);

/** The text of a file, by its byte order mark, its declaration, or else `encoding`. */
export function decode(bytes, encoding?) {
  const file = Buffer.from(bytes);
  const declared = /^<\?xml[^>]*encoding="(.*?)"/.exec(file.toString('latin1'))?.[1];
  const label = file[0] === 0xff ? 'UTF-16LE' : (declared ?? encoding);
  if (label === 'ISO-8859-1') return file.toString('latin1');
  return new TextDecoder(label, { fatal: true }).decode(file);
}

/**
 * A document as saxes reads it, with `namespaces` in scope. Throws if it is malformed. saxes reads no internal subset,
 * so the entities and defaults of the simple ones in these documents are applied here.
 */
export function readTree(text, namespaces = {}) {
  const subset = /<!DOCTYPE[^>[]*\[(.*?")>\]>/s.exec(text)?.[1] ?? '';
  const entities = new Map([...subset.matchAll(/<!ENTITY (\w+) "(.*?)"/g)].map(([, name, value]) => [name, value]));
  const defaults = [...subset.matchAll(/<!ATTLIST (\S+) ((?:(xml):)?(\w+)) CDATA "(.*?)"/g)];
  const parser = new SaxesParser({ xmlns: true, additionalNamespaces: namespaces });
  const document = { type: 'document', children: [], bindings: {} };
  const open = [document];
  const add = (node) => (node.type !== 'text' || open.length > 1) && open.at(-1).children.push(node);
  parser.on('opentag', ({ name, prefix, local, uri, attributes: given, ns }) => {
    const attributes = Object.values(given).filter((attribute) => attribute.uri !== XMLNS);
    for (const [, owner, name2, prefix2 = '', local2, value] of defaults) {
      if (owner !== name || given[name2]) continue;
      attributes.push({
        name: name2,
        prefix: prefix2,
        local: local2,
        uri: parser.resolve(prefix2 || 'none') ?? '',
        value,
      });
    }
    const bindings = { ...open.at(-1).bindings, ...ns };
    const element = { type: 'element', name, prefix, local, uri, attributes, declared: ns, bindings, children: [] };
    add(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', (value) => add({ type: 'text', text: value }));
  parser.on('cdata', (value) => add({ type: 'text', text: value, isSection: true }));
  parser.on('comment', (value) => add({ type: 'comment', text: value }));
  parser.on('processinginstruction', ({ target, body }) => add({ type: 'instruction', target, text: body }));
  // Each entity is still a reference for saxes, so that a "]]" in one and a ">" after it do not meet.
  for (const [name, value] of entities) if (!value.includes('<')) parser.ENTITIES[name] = value.replace('&amp;', '&');
  const markup = entities.get('markup');
  parser.write(markup ? text.replaceAll('&markup;', markup) : text).close();
  return document;
}

/** The root of a document that `readTree` gave. */
export const rootOf = ({ children }) => children.find(({ type }) => type === 'element');

/** All the text in a node. */
export const textOf = (node) => (node.type === 'text' ? node.text : (node.children ?? []).map(textOf).join(''));

/**
 * What `expected` and `actual` mean, as two lists of lines that are equal if nothing but `losses` has changed. Whether
 * blank text is layout is decided by `expected` alone, so that a route cannot excuse itself.
 */
export function meanings(expected, actual, losses) {
  const lines = [[], []];
  const visit = (pair, isFixed) => {
    const [source] = pair;
    const keepsAll = isFixed || (source?.type === 'element' && (isPreserved(source) || isMixed(source, losses)));
    const dropsBlank =
      (losses.has('layout') && !keepsAll && source?.children && hasLayout(source, losses)) ||
      (losses.has('blanks in a list') && source?.local === 'list');
    const children = pair.map((node, side) => {
      if (node) lines[side].push(describe(node, source, losses));
      return node?.children ? childrenOf(node, losses, dropsBlank) : [];
    });
    for (let at = 0; at < Math.max(children[0].length, children[1].length); at++) {
      visit([children[0][at], children[1][at]], keepsAll);
    }
    for (const side of [0, 1]) if (pair[side]?.children) lines[side].push('end');
  };
  visit([expected, actual], false);
  return lines;
}

function describe(node, source, losses) {
  if (node.type !== 'element') return `${node.type} ${node.target ?? ''} ${JSON.stringify(node.text)}`;
  const name = ({ uri, local, name: written }) =>
    `{${losses.has('namespaces') ? '' : uri}}${losses.has('prefixes') ? local : written}`;
  const attributes = node.attributes.map((each) => `${name(each)}=${JSON.stringify(each.value)}`).sort();
  // A value such as "p:name" needs its binding, though no name uses it.
  const prefixes = losses.has('unused bindings') ? [] : Object.keys(source?.bindings ?? {}).filter(Boolean);
  return [name(node), ...attributes, ...prefixes.map((prefix) => `xmlns:${prefix}=${node.bindings[prefix]}`)].join(' ');
}

function childrenOf(node, losses, dropsBlank) {
  const kept = [];
  for (const child of node.children) {
    if (child.type !== 'element' && node.type === 'document' && losses.has('prolog')) continue;
    if (child.type === 'comment' && losses.has('comments')) continue;
    if (child.type === 'instruction' && losses.has('instructions')) continue;
    if (child.type !== 'text') kept.push(child);
    else if (kept.at(-1)?.type === 'text') kept.push({ type: 'text', text: kept.pop().text + child.text });
    else if (child.text !== '') kept.push(child);
  }
  return kept.filter(({ type, text }) => !(dropsBlank && type === 'text' && isBlank(text)));
}

const isPreserved = ({ attributes }) =>
  attributes.some(({ name, value }) => name === 'xml:space' && value === 'preserve');
const textsOf = ({ children }) => children.filter(({ type }) => type === 'text');

/** By the rule in docs/options.md, "Indentation". */
function isMixed(element, losses) {
  if (losses.has('blanks in a list') && element.local === 'list') return false;
  const isLost = ({ text, isSection }, next) =>
    (losses.has('empty sections') && text === '') ||
    (losses.has('blanks before a comment') && !isSection && /^[ \t]+$/.test(text) && next?.type === 'comment');
  const texts = element.children.filter((node, at, all) => node.type === 'text' && !isLost(node, all[at + 1]));
  if (!losses.has('sections') && texts.some(({ isSection }) => isSection)) return true;
  const text = texts.map((each) => each.text).join('');
  return text !== '' && !(isBlank(text) && /[\r\n]/.test(text));
}

/** Whether blank text may come and go in an element that is not mixed. */
function hasLayout(element, losses) {
  if (element.children.some(({ type }) => type === 'element')) return true;
  const hasAsides = element.children.length > textsOf(element).length;
  return hasAsides && (textOf(element) !== '' || losses.has('blankness beside comments'));
}
