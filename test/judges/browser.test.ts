import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ENTRIES } from '../../scripts/entries.js';
import { bundleForBrowser } from '../support/bundle.js';
import { launchChromium } from '../support/chromium.js';
import { ENTRY_USES, USE_RESULT } from '../support/entry-uses.js';

const SPECIFIERS = ENTRIES.map(({ specifier }) => specifier).filter((name) => !/\/(node|signature)$/.test(name));
const ROWS = 30_000;

let browser;
let server;
let page;

beforeAll(async () => {
  const { code } = await bundleForBrowser(SPECIFIERS.map((name) => `export * from '${name}';`).join(''));
  const files = {
    '/': ['text/html', '<script type="module">import * as all from "/all.js"; window.all = all;</script>'],
    '/strict': ['text/html', `<meta http-equiv="Content-Security-Policy" content="script-src 'self'">`],
    '/all.js': ['text/javascript', code],
    '/rows.xml': ['application/xml', `<r>${'<a>é😀</a>'.repeat(ROWS)}</r>`],
    '/sjis.xml': [
      'application/xml',
      Buffer.from('<?xml version="1.0" encoding="Shift_JIS"?><r>\x93\xfa</r>', 'latin1'),
    ],
  };
  server = createServer(({ url }, response) => {
    const [type, body] = files[url] ?? ['text/plain', ''];
    response.writeHead(200, { 'Content-Type': type }).end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  browser = await launchChromium();
  page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await page.waitForFunction('window.all');
}, 60_000);

afterAll(async () => {
  await browser?.close();
  server?.close();
});

test.each(SPECIFIERS)('%s runs', async (name) => {
  expect(await page.evaluate(`(${ENTRY_USES[name]})(all, all)`)).toBe(USE_RESULT);
});

test.each([
  [false, ['wasm-eval']],
  [true, []],
])('under a strict content security policy, XMLWRIGHT_NO_WASM %s gives the reports %j', async (isSet, expected) => {
  const strict = await browser.newPage();
  await strict.goto(`${page.url()}strict`);
  // The policy is lifted while the driver evaluates, so the work starts from a timer.
  const outcome = await strict.evaluate(`new Promise((resolve) => setTimeout(async () => {
    const reports = [];
    globalThis.XMLWRIGHT_NO_WASM = ${isSet};
    const { createStringWriter } = await import('/all.js');
    const { length } = createStringWriter().writeElement('a', '<'.repeat(9000)).toString();
    // Reports come in order, so that of an inline script is the last.
    document.onsecuritypolicyviolation = ({ blockedURI }) =>
      blockedURI === 'inline' ? resolve([length, reports]) : reports.push(blockedURI);
    document.head.append(Object.assign(document.createElement('script'), { text: '0' }));
  }))`);
  expect(outcome).toEqual([36_007, expected]);
});

test('a web stream serves as a Response, and the browser parses it', async () => {
  const text = `<&é😀${' long enough to be copied in bulk'.repeat(20)}>`;
  const read = await page.evaluate(
    async ([rows, value]) => {
      const body = all.createXMLStream(async (writer) => {
        writer.writeStartElement('urn:a', 'r');
        for (let row = 0; row < rows; row++) {
          all.xml`<a b="${new Uint8Array([102])}">${value}</a>`.writeTo(writer);
          if (writer.needsDrain) await writer.drain();
        }
        writer.writeEndDocument();
      });
      const { children, lastChild } = new DOMParser().parseFromString(
        await new Response(body).text(),
        'text/xml',
      ).documentElement;
      return [children.length, lastChild.namespaceURI, lastChild.getAttribute('b'), lastChild.textContent];
    },
    [ROWS, text],
  );
  expect(read).toEqual([ROWS, 'urn:a', 'Zg==', text]);
});

test("the browser's DOM is written, and built", async () => {
  const source = '<p:r xmlns:p="urn:a" p:x="&lt;"><!--c--><b>é</b><![CDATA[&]]></p:r>';
  const outputs = await page.evaluate((text) => {
    const built = document.implementation.createDocument(null, '');
    all.copyAll(all.createReader(text), all.createDOMWriter(built));
    const division = document.createElement('div');
    division.innerHTML = '<p hidden>a<br>b</p>';
    return [
      all.serializeDOM(new DOMParser().parseFromString(text, 'text/xml')),
      new XMLSerializer().serializeToString(built),
      all.serializeDOM(division.firstChild, { method: 'html' }),
    ];
  }, source);
  expect(outputs).toEqual([source, source, '<p hidden>a<br>b</p>']);
});

test('the reader reads from fetch, also in a legacy encoding', async () => {
  const read = await page.evaluate(async () => {
    const texts = [];
    for await (const { text } of all.readElements((await fetch('/rows.xml')).body, 'a')) texts.push(text);
    const reader = all.createStreamReader((await fetch('/sjis.xml')).body);
    await reader.nextTag();
    return [texts.length, [...new Set(texts)], await reader.getElementText()];
  });
  expect(read).toEqual([ROWS, ['é😀'], '日']);
});

test('the other adapters run', async () => {
  const source = '<r a="1">x&amp;<b/></r>';
  const outputs = await page.evaluate((text) => {
    const copies = [
      all.copyWithTxml,
      all.copyWithFastXML,
      (xml, w) => all.parseSAX(xml, new all.SAX2XMLStreamWriter(w)),
    ];
    const serializer = new all.TextSerializer();
    serializer.serialize(new DOMParser().parseFromString(text, 'text/xml'));
    const written = copies.map((copy) => {
      const writer = all.createStringWriter({ omitXMLDeclaration: true });
      copy(text, writer);
      return writer.toString();
    });
    return [...written, serializer.toString()];
  }, source);
  expect(outputs).toEqual([source, source, source, 'x&']);
});

test('a legacy encoding is refused for writing', async () => {
  const code = await page.evaluate(() => {
    try {
      return all.createStringWriter({ encoding: 'Shift_JIS' });
    } catch (error) {
      return error.code;
    }
  });
  expect(code).toBe('unsupported-encoding');
});
