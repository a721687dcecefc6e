import { describe, expect, test } from 'vitest';
import { createReader } from 'xmlwright';
import { content, events, fault, readWhole } from './events.js';

const document = (subset: string, root: string) => `<!DOCTYPE r [${subset}]>${root}`;

describe('entities', () => {
  test('text runs on into an entity and out of it', async () => {
    const text = document('<!ENTITY e "b<i>&f;</i>d"><!ENTITY f "c">', '<r>a&e;e</r>');
    expect(await content(text)).toEqual(['<r', 'characters ab', '<i', 'characters c', '/i', 'characters de', '/r']);
  });

  test('an empty entity gives no event', async () => {
    const text = document('<!ENTITY e ""><!ENTITY f "<a/>&e;">', '<r>&e;<b/>&f;</r>');
    expect(await content(text)).toEqual(['<r', '<b', '/b', '<a', '/a', '/r']);
  });

  test('character references are replaced at the declaration, as in XML 1.0 appendix D', async () => {
    const subset = '<!ENTITY e "<p>(&#38;#38;) (&#38;#38;#38;) (&amp;amp;)</p>">';
    expect((await content(document(subset, '<r>&e;</r>')))[2]).toBe('characters (&) (&#38;) (&amp;)');
  });

  test('a parameter entity can declare, and the first declaration wins', async () => {
    const subset = `<!ENTITY % p "<!ENTITY e 'first'>">%p;<!ENTITY e "second">`;
    expect((await content(document(subset, '<r>&e;</r>')))[1]).toBe('characters first');
  });

  test.each([
    ['an external entity', document('<!ENTITY e SYSTEM "package.json">', '<r>a&e;b</r>')],
    ['one that an external subset may declare', '<!DOCTYPE r SYSTEM "r.dtd"><r>a&e;b</r>'],
    ['one declared after an unread entity', document('<!ENTITY % p SYSTEM "p">%p;<!ENTITY e "x">', '<r>a&e;b</r>')],
  ])('%s is reported, unless its text is supplied', async (_, text) => {
    expect(await content(text)).toEqual(['<r', 'characters a', '&e', 'characters b', '/r']);
    expect(await content(text, { entities: { e: '-' } })).toEqual(['<r', 'characters a-b', '/r']);
  });

  test('a supplied entity is text, and yields to a declaration', async () => {
    const options = { entities: { e: '<&]]>', f: 'supplied' } };
    expect(await content('<r a="&e;">&e;</r>', options)).toEqual(['<r a=<&]]>', 'characters <&]]>', '/r']);
    expect((await content(document('<!ENTITY f "declared">', '<r>&f;</r>'), options))[1]).toBe('characters declared');
  });

  test('an unknown entity in an attribute is never dropped in silence', async () => {
    expect((await fault('<!DOCTYPE r SYSTEM "r.dtd"><r a="&e;"/>')).code).toBe('undeclared-entity');
    const doctype = '<!DOCTYPE r SYSTEM "r.dtd" [<!ATTLIST r a CDATA "&e;">]>';
    expect((await fault(`${doctype}<r/>`)).code).toBe('undeclared-entity');
    expect(await content(`${doctype}<r a="1"/>`)).toEqual(['<r a=1', '/r']);
  });

  test('with expandEntities off, declared entities in content are reported with their text', async () => {
    const text = document('<!ENTITY e "x"><!ENTITY m "<b/>">', '<r a="&e;">&e;&m;&lt;&s;</r>');
    const options = { expandEntities: false, entities: { s: '!' } };
    expect(await content(text, options)).toEqual(['<r a=x', '&e', '&m', 'characters <!', '/r']);
    expect((await events(text, options, (reader) => reader.text)).slice(3, 5)).toEqual(['x', '']);
  });

  describe.each([true, false])('with expandEntities %s', (expandEntities) => {
    test.each([
      ['<!ENTITY e "&e;">', '<r>&e;</r>'],
      ['<!ENTITY e "&f;"><!ENTITY f "&e;">', '<r a="&e;"/>'],
      ['<!ENTITY e "&f;">', '<r>&e;</r>'],
      ['<!ENTITY e "<a>">', '<r>&e;</a></r>'],
      ['<!ENTITY e "</a><a>">', '<r><a>&e;</a></r>'],
      ['<!ENTITY e "<a">', '<r>&e;/></r>'],
      ['<!ENTITY e "<![CDATA[">', '<r>&e;]]></r>'],
      ['<!ENTITY e "&#38;">', '<r>&e;amp;</r>'],
      ['<!ENTITY e "]]>">', '<r>&e;</r>'],
      ['<!ENTITY e "<p:a/>">', '<r>&e;</r>'],
      [`<!ENTITY e "<a b='' b=''/>">`, '<r>&e;</r>'],
      [`<!ENTITY e "<?xml version='1.0'?>">`, '<r>&e;</r>'],
      ['<!ENTITY e "&#60;">', '<r a="&e;"/>'],
      ['<!ENTITY e SYSTEM "e">', '<r a="&e;"/>'],
      ['<!ENTITY e SYSTEM "e" NDATA n>', '<r>&e;</r>'],
      ['<!ENTITY e "<r/>">', '&e;'],
    ])('%s cannot be used in %s', async (subset, root) => {
      expect((await fault(document(subset, root), { expandEntities })).code).toBe('not-well-formed');
    });

    test('a standalone document must declare its entities itself', async () => {
      const text = '<?xml version="1.0" standalone="yes"?><!DOCTYPE r SYSTEM "r.dtd"><r>&e;</r>';
      expect((await fault(text, { expandEntities })).code).toBe('not-well-formed');
    });

    test('a long chain of entities needs no deep stack', () => {
      const chain = Array.from({ length: 20_000 }, (_, at) => `<!ENTITY e${at + 1} "&e${at};">`).join('');
      const { events } = readWhole(document(`<!ENTITY e0 "x">${chain}`, '<r a="&e20000;">&e20000;</r>'), {
        expandEntities,
      });
      expect(events.slice(2, 4)).toEqual(['<r a=x', expandEntities ? 'characters x' : '&e20000']);
    });
  });
});

describe('attribute declarations', () => {
  test('defaults are added and marked', () => {
    const subset = '<!ATTLIST r a CDATA "1" b CDATA #FIXED "2" c CDATA #IMPLIED><!ATTLIST r b CDATA "3">';
    const reader = createReader(document(subset, '<r a="0"/>'));
    reader.nextTag();
    expect(reader.attributes.map((a) => [a.name, a.value, a.specified])).toEqual([
      ['a', '0', true],
      ['b', '2', false],
    ]);
  });

  test('a default can declare a namespace', () => {
    const reader = createReader(document('<!ATTLIST p:r xmlns:p CDATA "u:">', '<p:r/>'));
    reader.nextTag();
    expect([reader.namespaceURI, reader.namespaces]).toEqual(['u:', [{ prefix: 'p', uri: 'u:' }]]);
  });

  test('values are normalised as in the table of XML 1.0 §3.3.3', async () => {
    const subset = '<!ENTITY d "&#xD;"><!ENTITY a "&#xA;"><!ENTITY da "&#xD;&#xA;"><!ATTLIST r t NMTOKENS #IMPLIED>';
    const read = async (value: string) => (await content(document(subset, `<r t="${value}" c="${value}"/>`)))[0];
    expect(await read('\n\nxyz')).toBe('<r t=xyz c=  xyz');
    expect(await read('&d;&d;A&a;&#x20;&a;B&da;')).toBe('<r t=A B c=  A   B  ');
    expect(await read('&#xd;&#xd;A&#xa;&#xa;B&#xd;&#xa;')).toBe('<r t=\r\rA\n\nB\r\n c=\r\rA\n\nB\r\n');
  });
});

test('the DOCTYPE is told as text and by its parts', () => {
  const reader = createReader('<!DOCTYPE r PUBLIC "p" \'s\' [\r\n<!NOTATION n PUBLIC "q"><!--c-->]><r/>');
  reader.next();
  expect([reader.next(), reader.name]).toEqual(['doctype', 'r']);
  expect(reader.text).toBe('<!DOCTYPE r PUBLIC "p" \'s\' [\n<!NOTATION n PUBLIC "q"><!--c-->]>');
  const notation = { type: 'notation', name: 'n', publicId: 'q' };
  expect(reader.doctype).toEqual({
    name: 'r',
    publicId: 'p',
    systemId: 's',
    internalSubset: '\n<!NOTATION n PUBLIC "q"><!--c-->',
    notations: [notation],
    declarations: [notation, { type: 'comment', text: 'c' }],
  });
});

test('recover is advised only for an entity that it would read rightly', async () => {
  const adviceOn = async (name) => (await fault(`<!DOCTYPE p SYSTEM "p.dtd"><p k="&${name};"/>`)).advice;
  expect(await adviceOn('eacute')).toMatch(/entities, or set the option recover/);
  expect(await adviceOn('ccaron')).toMatch(/the option entities\.$/);
});
