import { describe, expect, test } from 'vitest';
import { createStringWriter, presets, type XMLStreamWriter } from 'xmlwright';
import { codeOf } from '../support/write.js';
import { type Calls, html, open, refusalOf } from './html-trees.js';

const XHTML = 'http://www.w3.org/1999/xhtml';
const SVG = 'http://www.w3.org/2000/svg';

describe('elements and attributes', () => {
  test.each(['br', 'BR', 'wbr', 'basefont', 'bgsound', 'frame', 'keygen', 'param'])('%s is void', (name) => {
    expect(html((w) => w.writeStartElement(name).writeFullEndElement())).toBe(`<${name}>`);
    expect(refusalOf(() => html((w) => w.writeElement(name, 'x')))).toBe('invalid-content');
  });

  test('every other element has an end tag, also one of SVG with the name of a void one', () => {
    expect(html((w) => w.writeEmptyElement('command').writeStartElement('svg').writeEmptyElement('link'))).toBe(
      '<command></command><svg><link></link></svg>',
    );
  });

  test('boolean attributes are minimised or dropped, and other values stay', () => {
    const values = { checked: true, disabled: false, open: 'OPEN', hidden: 'until-found', loop: 'false', alt: false };
    expect(html((w) => w.writeEmptyElement('input').writeAttributes(values))).toBe(
      '<input checked open hidden="until-found" loop="false" alt="false">',
    );
  });

  test.each(['disablepictureinpicture', 'credentialless', 'webkitdirectory'])('false turns %s off', (name) => {
    expect(html((w) => w.writeElement('a', '', { [name]: false }).writeElement('b', '', { [name]: true }))).toBe(
      `<a></a><b ${name}></b>`,
    );
  });

  test('escapeURLs refuses a URL that it could not hold as one string, but takes ASCII of any length', () => {
    const link = (href: string) => () => html((w) => w.writeElement('a', '', { href }), { escapeURLs: true });
    expect(codeOf(link('é'.repeat(2 ** 22 + 1)))).toBe('limit-exceeded');
    expect(link('e'.repeat(2 ** 22 + 1))()).toHaveLength(2 ** 22 + 1 + '<a href=""></a>'.length);
  });

  test('attributes that differ only in case are duplicates', () => {
    expect(refusalOf(() => html((w) => w.writeElement('p', '', { id: 1, ID: 2 })))).toBe('duplicate-attribute');
  });

  test('HTML, SVG and XLink get the prefixes that a parser knows them by', () => {
    expect(html((w) => w.writeStartElement('h', 'script', XHTML).writeCharacters('a<b'))).toBe('<script>a<b</script>');
    const calls: Calls = (w) =>
      w.writeStartElement('s', 'svg', SVG).writeAttribute('http://www.w3.org/1999/xlink', 'href', '#a');
    expect(html(calls)).toBe('<svg xlink:href="#a"></svg>');
  });

  test('a prefixed script of another namespace is not a script', () => {
    expect(html((w) => w.writeStartElement('h', 'script', 'urn:h').writeCharacters('a<b'))).toBe(
      '<h:script xmlns:h="urn:h">a&lt;b</h:script>',
    );
  });

  test.each([
    '_a',
    'é',
    'plaintext',
    'br b',
    'script b',
    'title b',
    'svg p',
    'math div',
    'div frameset',
    'div html frameset',
    'noscript div noscript',
    'svg foreignObject td',
    'svg a foreignObject a',
    'select svg script',
  ])('the call that starts the last of "%s" is refused', (path) => {
    expect(refusalOf(() => open(createStringWriter({ method: 'html' }), path))).toBe('invalid-content');
  });

  test.each(['HTML br', 'table tr td', 'p div', 'select button', 'svg font'])('"%s" is accepted', (path) => {
    expect(refusalOf(() => html((w) => open(w, path)))).toBeUndefined();
  });

  // HTML §13.2.6.5: its end tag could end the foreign element of that name.
  test('HTML inside svg may not have the name of an open foreign element, however many there are', () => {
    const names = ['an', 'c0', ...Array.from({ length: 300 }, (_, index) => `e${index}`)];
    const writer = open(createStringWriter({ method: 'html' }), `svg ${names.join(' ')}`);
    writer.writeElement('closed', '').writeStartElement('foreignObject');
    const refused = [...names, 'closed', 'e300'].filter((name) => refusalOf(() => writer.writeElement(name, '')));
    expect(refused).toEqual(names);
  });
});

describe('raw text', () => {
  test.each([
    ['script', '</SCRIPT\n'],
    ['script', '<!--<script>'],
    ['script', 'a\r\nb'],
    ['iframe', '</iframe/'],
    ['noscript style', '</noscript>'],
    ['select style', '<b>'],
    ['frameset script', '&amp;'],
    ['frameset select noframes', '<b>'],
  ])('%s refuses %j, wherever it is split', (path, text) => {
    for (let cut = 0; cut < text.length; cut++) {
      const calls: Calls = (w) => open(w, path).writeCharacters(text.slice(0, cut)).writeCData(text.slice(cut));
      expect(refusalOf(() => html(calls, { indent: 2 }))).toBe('invalid-content');
    }
  });

  test.each(['<script>', '</scripts>', '<!--><script>', '<!--<script></script>-->'])('a script holds %j', (text) => {
    expect(html((w) => w.writeElement('script', text))).toBe(`<script>${text}</script>`);
  });

  test('an entity reference is its text, and counts towards an end tag', () => {
    expect(html((w) => open(w, 'script').writeEntityRef('amp'))).toBe('<script>&</script>');
    const calls: Calls = (w) => open(w, 'script').writeEntityRef('lt').writeCharacters('/script>');
    expect(refusalOf(() => html(calls))).toBe('invalid-content');
  });

  test('after a page, which may be a frameset, it cannot look like markup', () => {
    const calls: Calls = (w) =>
      open(w, 'html').writeEmptyElement('frameset').writeEndElement().writeElement('style', '<b>');
    expect(refusalOf(() => html(calls))).toBe('invalid-content');
  });

  test('a character that the charset lacks is refused', () => {
    expect(refusalOf(() => html((w) => w.writeElement('style', '€'), { encoding: 'latin1' }))).toBe('unencodable');
  });
});

describe('characters', () => {
  test('a C1 control is refused outside Unicode, since a parser would read windows-1252', () => {
    expect(html((w) => w.writeElement('p', '\x80'))).toBe('<p>\x80</p>');
    expect(refusalOf(() => html((w) => w.writeElement('p', '\x80'), { encoding: 'latin1' }))).toBe('unencodable');
  });

  test('namedEntities leaves out the names whose meaning has changed', () => {
    expect(html((w) => w.writeElement('p', '"é\u2329'), { namedEntities: true })).toBe('<p>"&eacute;\u2329</p>');
  });

  test('the internal subset is left out, and its entities are written as text', () => {
    const calls: Calls = (w) => open(w.writeDTD('<!DOCTYPE p SYSTEM "[" [<!ENTITY e "x">]>'), 'p').writeEntityRef('e');
    expect(html(calls)).toBe('<!DOCTYPE p SYSTEM "["><p>x</p>');
  });

  test('of the entities of an external subset, only those of HTML 4 are known', () => {
    expect(html((w) => open(w, 'p').writeEntityRef('nbsp'), presets.html4)).toMatch(/<p>&nbsp;<\/p>$/);
    expect(refusalOf(() => html((w) => open(w, 'p').writeEntityRef('e'), presets.html4))).toBe('invalid-content');
  });

  test('an instruction keeps a question mark at its end, of which Chromium drops one', () => {
    expect(html((w) => w.writeProcessingInstruction('a', 'b?'))).toBe('<?a b??>');
  });

  test('what a parser would end early is refused', () => {
    expect(html((w) => w.writeProcessingInstruction('a', 'b'))).toBe('<?a b>');
    expect(refusalOf(() => html((w) => w.writeProcessingInstruction('a', '>')))).toBe('invalid-content');
    expect(refusalOf(() => html((w) => w.writeComment('->')))).toBe('invalid-content');
    expect(refusalOf(() => html((w) => open(w, 'textarea').writeComment('c')))).toBe('invalid-content');
    expect(refusalOf(() => html((w) => w.writeDTD({ name: 'html', systemId: '>' })))).toBe('invalid-doctype');
  });
});

describe.each(['html', 'xhtml'] as const)('under %s', (method) => {
  const page = (calls: Calls, options = {}): string => html(calls, { ...options, method });

  test('characterMap applies to text and values, wins over namedEntities, and leaves raw text alone', () => {
    const calls: Calls = (w) =>
      w.writeElement('p', "'é", { title: "'" }).writeElement('textarea', "'").writeElement('script', "'é");
    expect(page(calls, { characterMap: { "'": '&#39;', é: '&#233;' }, namedEntities: true })).toBe(
      `<p title="&#39;">&#39;&#233;</p><textarea>&#39;</textarea><script>'é</script>`,
    );
  });

  test('an element with only comments and instructions gets no whitespace', () => {
    const calls: Calls = (w) =>
      open(w, 'div').writeComment('a').writeStartElement('p').writeComment('b').writeComment('c');
    expect(page(calls, { indent: 1 })).toBe('<div>\n <!--a-->\n <p><!--b--><!--c--></p>\n</div>\n');
  });
});

test("under html, characterMap takes HTML's names, but nothing that a parser reads as another character", () => {
  const mapped = (character: string, reference: string) => () =>
    html((w) => w.writeElement('p', character), { characterMap: { [character]: reference } });
  expect(mapped('\xa0', '&nbsp;')()).toBe('<p>&nbsp;</p>');
  expect(codeOf(mapped('\u2329', '&lang;'))).toBe('invalid-option');
  expect(codeOf(mapped('\x80', '&#128;'))).toBe('invalid-option');
  expect(codeOf(mapped('a', '&nbsp;'))).toBe('invalid-option');
});

describe('the DOCTYPE and the charset', () => {
  const page = (w: XMLStreamWriter): unknown =>
    open(w, 'html head')
      .writeElement('title', 't')
      .writeElement('META', '', { 'HTTP-EQUIV': 'content-type', content: 'text/html; charset=x' });

  test("the meta replaces the caller's, and leaves no blank line", () => {
    expect(html(page, { indent: 1, encoding: 'latin1' })).toBe(
      '<!DOCTYPE html>\n<html>\n <head>\n  <meta charset="ISO-8859-1">\n  <title>t</title>\n </head>\n</html>\n',
    );
  });

  test('an empty head is laid out around its meta', () => {
    expect(html((w) => open(w, 'head'), { indent: 1 })).toBe('<head>\n <meta charset="UTF-8">\n</head>\n');
  });

  test('omitMetaTag and omitDocumentType leave the page as it was written', () => {
    expect(html(page, { omitMetaTag: true, omitDocumentType: true })).toBe(
      '<html><head><title>t</title><META HTTP-EQUIV="content-type" content="text/html; charset=x"></head></html>',
    );
  });

  test('a meta without a head stays', () => {
    expect(html((w) => w.writeElement('meta', '', { charset: 'x' }))).toBe('<meta charset="x">');
  });

  test('HTML 4 states the charset with http-equiv', () => {
    expect(html(page, presets.html4)).toBe(
      '<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01//EN" "http://www.w3.org/TR/html4/strict.dtd"><html><head>' +
        '<meta http-equiv="Content-Type" content="text/html; charset=UTF-8"><title>t</title></head></html>',
    );
  });
});

describe('layout', () => {
  const TEXT = 'one two three four five';
  const narrow = { indent: 2, lineWidth: 12 };

  test('noscript has a line of its own only in the head', () => {
    const calls = (parent: string) => (w: XMLStreamWriter) => open(w, parent).writeEmptyElement('noscript');
    expect(html(calls('head'), { indent: 1, omitMetaTag: true })).toBe('<head>\n <noscript></noscript>\n</head>\n');
    expect(html(calls('body'), { indent: 1 })).toBe('<body><noscript></noscript></body>\n');
  });

  test('running text wraps at the same places however it is split', () => {
    for (let cut = 0; cut < TEXT.length; cut++) {
      const calls: Calls = (w) => open(w, 'p').writeCharacters(TEXT.slice(0, cut)).writeCharacters(TEXT.slice(cut));
      expect(html(calls, narrow)).toBe('<p>one two\n  three four\n  five</p>\n');
    }
  });

  test('toString has the last word of a fragment that is still being written', () => {
    const writer = createStringWriter({ method: 'html', fragment: true, ...narrow });
    expect(writer.writeCharacters('a b').toString()).toBe('a b');
  });

  test.each(['pre b', 'textarea', 'script', 'title', 'svg text'])('text in "%s" is not wrapped', (path) => {
    expect(html((w) => open(w, path).writeCharacters(TEXT), narrow)).toContain(TEXT);
  });

  test('text whose space is preserved is not wrapped', () => {
    expect(html((w) => open(w, 'p').preserveSpace().writeCharacters(TEXT), narrow)).toContain(TEXT);
    expect(html((w) => w.writeElement('p', TEXT), { ...narrow, preserveSpace: true })).toContain(TEXT);
    expect(html((w) => w.writeElement('p', TEXT, { style: 'white-space:pre' }), narrow)).toContain(TEXT);
  });
});

test('a single byte in a void element is refused by its own call', () => {
  const writer = createStringWriter({ method: 'html' }).writeStartElement('br');
  expect(codeOf(() => writer.writeCharacters(Uint8Array.of(1)))).toBe('invalid-content');
  expect(writer.writeEndDocument().toString()).toBe('<br>');
});

test('a fragment gets no DOCTYPE in its middle', () => {
  const writer = createStringWriter({ method: 'html', fragment: true });
  writer.writeCharacters('\n').writeElement('p', 'x').writeElement('html', '');
  expect(writer.toString()).toBe('\n<p>x</p><html></html>');
});

test('what follows a page in a fragment is checked alike, whichever path wrote the element around it', () => {
  for (const trace of [undefined, () => {}]) {
    const w = createStringWriter({ method: 'html', fragment: true, trace }).writeElement('html', '');
    expect(codeOf(() => w.writeElement('b', '').writeStartElement('div').writeElement('script', '<i>'))).toBe(
      'invalid-content',
    );
  }
});

test('only an html that comes first gets a DOCTYPE', () => {
  const w = createStringWriter({ method: 'html' })
    .writeStartElement('div')
    .writeElement('b', '')
    .writeElement('html', '');
  expect(w.writeEndDocument().toString()).toBe('<div><b></b><html></html></div>');
});
