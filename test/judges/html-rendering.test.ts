import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { copyAll, createReader, type WriterOptions } from 'xmlwright';
import { html } from '../methods/html-trees.js';
import { launchChromium } from '../support/chromium.js';

const PROSE = 'The quick brown fox jumps over the lazy dog, and then over the next one too.';
const PAGE = [
  '<!DOCTYPE html><html><head><title>A page</title><noscript><link rel="x"/></noscript>',
  '<style>b, td, li, span { background: #cde } p::after { content: "a long string, with   its spaces" }</style></head>',
  `<body><h1>Head<small>ing</small></h1><p><b>a</b><i>b</i></p><p><b>a</b> <i>b</i></p><p>${PROSE} <b>${PROSE}</b></p>`,
  '<div><span>a</span><span>b</span><!--c--><span><div>c</div></span></div><div><div>a</div>b<div>c</div></div>',
  '<div><span>a</span><script>var a = 1 &lt; 2</script><span>b</span><x-a>c</x-a><x-a>d</x-a></div>',
  '<ul><li><a href="#a">one</a><a href="#b">two</a></li><li><ol><li>three</li></ol></li><li/></ul>',
  '<table border="1"><caption>c</caption><colgroup><col/></colgroup><tr><td><b>a</b></td><td><p>b</p></td><td/></tr></table>',
  `<pre>\n  ${PROSE}</pre><pre><div>a</div><div>${PROSE}</div></pre><p><textarea rows="3">\n${PROSE}</textarea></p><hr/>`,
  `<div style="white-space: pre"><div>${PROSE}</div><div>b</div></div>`,
  '<div><div style="display: inline-block">a</div><div style="display:inline">b</div></div>',
  '<form><fieldset><legend>l</legend><div><input value="a"/><button>b</button><select><option>c</option></select></div>',
  '</fieldset></form><details open=""><summary>s</summary><p>d</p></details><dl><dt>t</dt><dd>d</dd></dl>',
  '<p>日本語の文章 日本語の文章 日本語の文章 日本語の文章 a\u200b bcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvwxyz</p>',
  '<div><svg width="90" height="20"><text y="15"><tspan>a</tspan><tspan>b</tspan></text></svg>',
  '<math><mi>x</mi><mo>+</mo><mn>1</mn></math></div></body></html>',
].join('');

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
}, 120_000);
afterAll(() => browser?.close(), 120_000);

function write(options: WriterOptions): string {
  return html((writer) => copyAll(createReader(PAGE), writer), { fragment: false, ...options });
}

async function looksTheSame(first: string, second: string): Promise<boolean> {
  const page = await browser.newPage();
  const screenshot = async (content: string): Promise<Buffer> => {
    await page.setContent(content);
    return page.screenshot({ fullPage: true });
  };
  const isSame = (await screenshot(first)).equals(await screenshot(second));
  await page.close();
  return isSame;
}

test.each<WriterOptions>([
  { indent: 2 },
  { indent: '\t', lineSeparator: '\r\n' },
  { indent: 2, lineWidth: 60 },
  { indent: 4, lineWidth: 10 },
  { method: 'xhtml', indent: 2, lineWidth: 40 },
])('a page looks the same with %j', async (options) => {
  const [plain, formatted] = [write({ method: options.method ?? 'html' }), write(options)];
  expect(formatted.split('\n').length).toBeGreaterThan(plain.split('\n').length + 40);
  expect(await looksTheSame(plain, formatted)).toBe(true);
});

test('one more space between inline elements shows', async () => {
  expect(await looksTheSame(write({}), write({}).replace('</b><i>', '</b>\n<i>'))).toBe(false);
});
