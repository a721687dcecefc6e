// Chromium's own DOM, parser and serializer judge the DOM adapter and the html method.
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createStringWriter } from 'xmlwright';
import { launchChromium } from '../support/chromium.js';

const MEMBERS = `attributes firstChild lastChild nextSibling parentNode nodeType nodeName localName namespaceURI prefix
  ownerDocument appendChild createElementNS createTextNode contentType implementation`.split(/\s+/);
const SHADOWS = MEMBERS.map((name) => `<input name="${name}"><img name="${name}">`).join('');

let browser;
let script;

beforeAll(async () => {
  browser = await launchChromium();
  const { outputFiles } = await build({
    stdin: {
      contents: "export * from './dom/index.ts'; export * from './serializer/index.ts';",
      resolveDir: 'adapters',
    },
    alias: { '#legacy-charsets': './src/encoding/legacy-charsets.ts' },
    bundle: true,
    globalName: 'xmlwright',
    write: false,
  });
  script = outputFiles[0].text;
}, 60_000);
afterAll(() => browser?.close());

/** What the expression `code` gives in a page with this body, where the adapters are `xmlwright`. */
async function inPage(body, code) {
  const page = await browser.newPage();
  await page.setContent(`<!DOCTYPE html><html><head></head><body>${body}</body></html>`);
  return page.evaluate(`${script};${code}`);
}

test('controls and images that are named like members of the DOM hide nothing', async () => {
  const body = `<form action="/a">${SHADOWS}<b></b></form><p>after</p>`;
  const code = `[
    xmlwright.serializeDOM(document, { method: 'html', omitMetaTag: true }),
    xmlwright.serializeDOM(document.forms[0], { method: 'html' }),
    xmlwright.serializeDOM(document.querySelector('b')),
    xmlwright.OutputFormat.whichMethod(document),
  ]`;
  expect(await inPage(body, code)).toEqual([
    `<!DOCTYPE html><html><head></head><body>${body}</body></html>`,
    body.replace('<p>after</p>', ''),
    '<b xmlns="http://www.w3.org/1999/xhtml"/>',
    'html',
  ]);
});

test('writer calls go into such a form, and make one', async () => {
  const code = `const [form] = document.forms;
    xmlwright.createDOMWriter(form).writeCharacters('a').writeEndDocument();
    xmlwright.createDOMWriter(document.body).writeStartElement('form')
      .writeElement('input', '', { name: 'appendChild' }).writeCharacters('b').writeEndDocument();
    document.body.innerHTML`;
  expect(await inPage(`<form>${SHADOWS}</form>`, code)).toBe(
    `<form>${SHADOWS}a</form><form><input name="appendChild">b</form>`,
  );
});

test('a noscript comes out as outerHTML has it, with scripting on and off', async () => {
  const body = '<noscript><img src="data:,a&amp;b"> &lt;b&gt;</noscript>';
  const code = `[document, new DOMParser().parseFromString('<body>${body}', 'text/html')]
    .map(({ body }) => xmlwright.serializeDOM(body.firstChild, { method: 'html' }))`;
  expect(await inPage(body, code)).toEqual([body, body]);
});

test('false turns off every attribute that Chromium reflects as a boolean', async () => {
  const code = `const names = new Set();
    for (const tag of 'a area audio button details dl form frame hr iframe img input link marquee object ol option script select td template textarea track video'.split(' ')) {
      for (const key in document.createElement(tag)) {
        const element = document.createElement(tag);
        if (typeof element[key] === 'boolean') Reflect.set(element, key, true);
        for (const { name, value } of element.attributes) if (value === '') names.add(name);
      }
    }
    [...names]`;
  const names = await inPage('', code);
  expect(names).toContain('disabled');
  const allOff = Object.fromEntries(names.map((name) => [name, false]));
  expect(createStringWriter({ method: 'html' }).writeElement('a', '', allOff).toString()).toBe('<a></a>');
});

test('the data of an instruction reads back', async () => {
  const data = ['', 'b', 'b?', '?', 'b ', 'b??', 'a="&amp;"'];
  const writer = createStringWriter({ method: 'html' }).writeStartElement('p');
  for (const item of data) writer.writeProcessingInstruction('a', item);
  const code = "Array.from(document.querySelector('p').childNodes, (node) => [node.target, node.data])";
  expect(await inPage(writer.writeEndDocument().toString(), code)).toEqual(data.map((item) => ['a', item]));
});
