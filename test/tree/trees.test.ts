import { inspect } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { createReader, parseXML, readElements, XML_NAMESPACE } from '../../src/index.js';
import { collect, faultOf } from './support.js';

describe('parseXML', () => {
  test('gives the root of text or bytes', () => {
    expect(parseXML('<?xml version="1.0"?><!--c--><a>é</a>\n').text).toBe('é');
    expect(parseXML(Buffer.from('<a>é</a>', 'latin1'), { encoding: 'latin1' }).text).toBe('é');
  });

  test.each([
    ['<a/><b/>', undefined, 'not-well-formed'],
    ['<a/><!--', undefined, 'not-well-formed'],
    ['<a/><b/>', { fragment: true }, 'invalid-content'],
    ['x<a/>', { fragment: true }, 'invalid-content'],
    ['', { fragment: true }, 'invalid-content'],
    ['<a/><a/>', { multipleDocuments: true }, 'invalid-content'],
    ['<a/>', { namespace: {} }, 'invalid-option'],
    [undefined, undefined, 'invalid-value'],
  ])('refuses %j with %j', (input, options, code) => {
    expect(faultOf(() => parseXML(input, options)).code).toBe(code);
  });
});

describe('an element', () => {
  const TEXT =
    '<r xmlns="urn:d" xmlns:p="urn:p">\r\n  <a k="1" p:k="2">x<!--c-->y<![CDATA[z]]><b xmlns=""/></a>\r\n</r>';
  const root = parseXML(TEXT);
  const a = root.get('a');

  test('knows its relatives', () => {
    expect([root.elements, a.parent === root, root.parent]).toEqual([[a], true, undefined]);
    expect(a.children).toEqual(['xyz', a.get('b')]);
  });

  test('has its attributes and bindings as the cursor does', () => {
    const values = [['k'], ['p:k'], ['urn:p', 'k'], ['', 'k'], ['urn:d', 'k'], ['xmlns'], ['constructor']];
    expect(values.map((name) => a.getAttributeValue(...name))).toEqual(['1', '2', '2', '1', null, null, null]);
    const uris = ['', 'p', 'q', 'xml'].map((prefix) => a.getNamespaceURI(prefix));
    expect([...uris, a.get('b').getNamespaceURI('')]).toEqual(['urn:d', 'urn:p', null, XML_NAMESPACE, null]);
  });

  test('finds an element that the user has made and put in it', () => {
    const made = { name: 'm', prefix: '', localName: 'm', namespaceURI: '', attributes: { 'p:k': '1' }, children: [] };
    const owner = parseXML('<r/>');
    owner.children.push(made);
    expect(owner.findAll("m[@p:k='1']")).toEqual([made]);
  });

  test('says which path has a value that is none', () => {
    const { code, message } = faultOf(() => root.find(['a[@k=$1]', undefined]));
    expect([code, message]).toEqual(['invalid-value', expect.stringContaining('"a[@k=$1]" cannot take undefined')]);
  });

  test('knows where it starts', () => {
    expect(a.location).toEqual({ line: 2, column: 3, offset: TEXT.indexOf('<a') });
  });

  test('shows only its content in logs, JSON and comparisons', () => {
    expect(Object.keys(a)).toEqual(['attributes', 'children', 'name', 'prefix', 'localName', 'namespaceURI']);
    expect(inspect(a)).not.toMatch(/parent|location/);
    expect(parseXML('<r><a>x<!--c-->y</a></r>').get('a')).toEqual(parseXML('\n<a>xy</a>'));
  });

  test('is a string of XML, with the bindings around it', () => {
    expect(`${a}`).toBe('<a xmlns="urn:d" xmlns:p="urn:p" k="1" p:k="2">xyz<b xmlns=""/></a>');
    expect(parseXML('<r><a/></r>').toString({ indent: 1 })).toBe('<r>\n <a/>\n</r>\n');
  });

  test('keeps the bindings that the option prefixes gave it', () => {
    const child = parseXML('<r><a p:k="1"/></r>', { prefixes: { p: 'urn:p' } }).get('a');
    expect([child.getAttributeValue('urn:p', 'k'), `${child}`]).toEqual(['1', '<a xmlns:p="urn:p" p:k="1"/>']);
  });

  test('is searched and written as it now is', () => {
    const changed = parseXML('<r><a/></r>');
    changed.children.push(a.get('b'));
    changed.get('a').attributes.k = 'v';
    expect([changed.findAll('*').length, `${changed.get('*[@k]')}`]).toEqual([2, '<a k="v"/>']);
  });

  test('comes from readElement too, as the root of its own tree', () => {
    const reader = createReader('<r><a><b>x</b></a></r>');
    reader.nextTag();
    reader.nextTag();
    const element = reader.readElement();
    expect([element.get('/a/b').text, element.parent]).toEqual(['x', undefined]);
  });
});

describe('get', () => {
  const root = parseXML('<r xmlns:p="urn:p">\n<a><p:b/><c/></a></r>');

  test('says what is missing, and where', () => {
    expect(root.find('none')).toBeUndefined();
    expect(faultOf(() => root.get('a').get(['c[@id=$1]', 7]))).toMatchObject({
      code: 'not-found',
      problem: 'Nothing matches the path "c[@id=$1]" with "7" in "a"',
      line: 2,
      column: 1,
    });
  });

  test('points to a namesake in another namespace, or further down', () => {
    expect(faultOf(() => root.get('a/b')).advice).toContain('"p:b", in the namespace "urn:p"');
    expect(faultOf(() => root.get('c')).advice).toContain('".//c"');
  });
});

describe('the canonical form of a tree', () => {
  const canonical = (element) => element.toString({ method: 'c14n-with-comments' });

  test('has the comments and instructions that children leaves out', () => {
    const text = '<r><?a?>x<!--b-->y<e><!--c--></e><?d e?><e></e>z<!--f--></r>';
    expect([canonical(parseXML(text)), `${parseXML(text)}`]).toEqual([text, '<r>xy<e></e><e></e>z</r>']);
  });

  test('loses those before an element that is removed, and splits no character of a changed text', () => {
    const root = parseXML('<r>x<!--a--><e/><!--b--><f/></r>');
    root.children.splice(0, 3, '😀', root.get('e'));
    expect(canonical(root)).toBe('<r>😀<!--a--><e></e></r>');
  });

  test('has the xml attributes of the ancestors', () => {
    const root = parseXML('<r xml:lang="de" xml:base="b"><a xml:lang="en"><b xml:base="c"/></a></r>');
    expect(canonical(root.get('a/b'))).toBe('<b xml:base="c" xml:lang="en"></b>');
  });
});

describe('a match on a stream', () => {
  const TEXT = '<c id="c">t<s xmlns="urn:s" id="s"><other/><i><k>1</k></i></s></c>';

  test.each(['i', 'i[k]', "*[k='1']"])('of %s has its ancestors, without content', async (path) => {
    const [{ parent }] = await collect(readElements([TEXT], path));
    expect([parent.attributes, parent.children, parent.namespaceURI]).toEqual([{ id: 's' }, [], 'urn:s']);
    expect([parent.parent.attributes, parent.parent.text, parent.parent.parent]).toEqual([{ id: 'c' }, '', undefined]);
  });

  test('takes absolute paths, and the namespaces of the call', async () => {
    const [item] = await collect(readElements([TEXT], 'x:i', { namespaces: { x: 'urn:s' } }));
    expect([item.get('x:k').text, item.get('/c/x:s/x:i/x:k').text, item.get('/c').attributes.id]).toEqual([
      '1',
      '1',
      'c',
    ]);
  });

  test('comes in order where several are asked for at once, and not after return', async () => {
    const elements = readElements(['<r><a>1</a><a>2</a><a>', '3</a><a>4</a><a>5</a></r>'], 'a');
    await elements.next();
    const results = await Promise.all([
      elements.next(),
      elements.next(),
      elements.next(),
      elements.return(),
      elements.next(),
    ]);
    expect(results.map(({ value }) => value?.text)).toEqual(['2', '3', '4', undefined, undefined]);
  });

  test('knows its location without keeping the lines around it alive', async () => {
    setFlagsFromString('--expose-gc');
    const collectGarbage = runInNewContext('gc');
    const chunks = ['<r>', ...Array(200).fill(`<a>\n <b/></a>${'\n'.repeat(29_999)}`), '</r>'];
    collectGarbage();
    const before = process.memoryUsage().heapUsed;
    const elements = await collect(readElements(chunks, 'a'));
    collectGarbage();
    // The starts of 6 million lines take at least 24 MB.
    expect(process.memoryUsage().heapUsed - before).toBeLessThan(10e6);
    expect(elements[2].get('b').location).toMatchObject({ line: 60_002, column: 2 });
  });

  test('comes before a later fault', async () => {
    const elements = readElements(['<r><a/><a></r>'], 'a');
    expect((await elements.next()).value.name).toBe('a');
    await expect(elements.next()).rejects.toMatchObject({ code: 'not-well-formed' });
  });
});
