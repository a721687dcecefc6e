import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { inEmptyFolder, runExample } from '../support/programs.js';
import { saxesEvents } from '../support/saxes-events.js';

const tested = new Set();

/** Groups the tests of one example. `run` takes its arguments and the files for its folder, and gives its output. */
function example(name, define) {
  tested.add(name);
  const runIn = async (folder, words = [], files = {}, encoding = 'utf8') => {
    for (const [file, content] of Object.entries(files)) writeFileSync(join(folder, file), content);
    const { stdout, stderr } = await runExample(name, folder, words, encoding);
    expect(String(stderr)).toBe('');
    return stdout;
  };
  describe(name, () => define((...rest) => inEmptyFolder((folder) => runIn(folder, ...rest)), runIn));
}

/** The elements of a document as saxes reads them, in order, each with its own text. */
function elementsOf(document) {
  const elements = [];
  const open = [];
  for (const { type, uri, local, attributes, text } of saxesEvents(document)) {
    if (type === 'start') {
      const values = Object.fromEntries(attributes.map(({ name, value }) => [name, value]));
      open.push({ uri, local, attributes: values, text: '' });
      elements.push(open.at(-1));
    } else if (type === 'end') open.pop();
    else if (type === 'text') open.at(-1).text += text;
  }
  return elements;
}
const named = (document, local) => elementsOf(document).filter((element) => element.local === local);
const textsOf = (document, local) => named(document, local).map(({ text }) => text);

test('every example has a test', () => {
  const programs = readdirSync('examples').filter((name) => name.endsWith('.ts'));
  const ownTests = readdirSync('test/examples').map((name) => name.replace('.test.ts', '.ts'));
  expect([...tested, ...ownTests].sort()).toEqual(programs.sort());
});

example('change-element.ts', (run) => {
  test('raises the prices and keeps the rest', async () => {
    const catalog = (price) => `<c>\n  <!-- x --><price currency="EUR">${price}</price><n>20</n>\n</c>`;
    expect(await run(['c.xml'], { 'c.xml': catalog('20') })).toBe(catalog('22.00'));
  });
});

example('dom-to-xhtml.ts', (run) => {
  test('gives XHTML without the script', async () => {
    const elements = elementsOf(await run());
    expect(elements.map(({ local }) => local).join(' ')).toBe('html head meta title body p br p input');
    expect(new Set(elements.map(({ uri }) => uri))).toEqual(new Set(['http://www.w3.org/1999/xhtml']));
  });
});

example('edit-fast-xml.ts', (run) => {
  test('adds a line and keeps leading zeros', async () => {
    expect(named(await run(), 'line').map(({ attributes, text }) => [attributes.sku, text])).toEqual([
      ['007', 'Salt & pepper'],
      ['008', 'Oil <1 l>'],
    ]);
  });
});

example('edit-txml.ts', (run) => {
  test('adds an item and escapes nothing twice', async () => {
    const feed = await run();
    expect(textsOf(feed, 'link')).toEqual(['https://example.org/?a=1&b=2']);
    expect(textsOf(feed, 'title')).toEqual(['Fish & <chips>']);
    expect(feed).toContain('<!-- Newest last. -->');
  });
});

example('feed-server.ts', () => {
  /** Calls `use` with functions that send a request and that give the server's next line of output. */
  async function withServer(products, use) {
    const running = runExample('feed-server.ts', process.cwd(), ['0', String(products)]);
    const ended = running.catch((error) => error);
    const lines = createInterface(running.child.stdout)[Symbol.asyncIterator]();
    const nextLine = async () => (await lines.next()).value;
    try {
      const url = await nextLine();
      const request = async (coding) =>
        (await once(get(url, { headers: { 'Accept-Encoding': coding } }), 'response'))[0];
      await use(request, nextLine);
    } finally {
      running.child.kill();
    }
    expect(await ended).toMatchObject({ signal: 'SIGTERM', stderr: '' });
  }

  test('serves the whole feed, gzipped for a client that takes it', () =>
    withServer(3000, async (request) => {
      const zipped = await request('br, gzip;q=0.5');
      expect(zipped.headers['content-encoding']).toBe('gzip');
      const feed = gunzipSync(Buffer.concat(await zipped.toArray())).toString();
      const ids = named(feed, 'id');
      expect(ids).toHaveLength(3000);
      expect(ids.at(-1)).toMatchObject({ uri: 'http://base.google.com/ns/1.0', text: '3000' });

      const plain = await request('gzip;q=0');
      expect(plain.headers['content-encoding']).toBeUndefined();
      expect(Buffer.concat(await plain.toArray()).toString()).toBe(feed);
    }));

  test('stops an endless feed for each client that leaves, and goes on serving', () =>
    withServer(Number.POSITIVE_INFINITY, async (request, nextLine) => {
      for (const coding of ['gzip', 'identity', 'gzip']) {
        const response = await request(coding);
        await once(response, 'data');
        response.destroy();
        expect([await nextLine(), await nextLine()].sort()).toEqual([
          expect.stringMatching(/^Cursor released after \d+ products$/),
          expect.stringMatching(/^Feed cut short/),
        ]);
      }
    }));
});

example('fibonacci.ts', (run) => {
  test('lists ten numbers', async () => {
    expect(textsOf(await run(), 'fibonacci').join(' ')).toBe('1 1 2 3 5 8 13 21 34 55');
  });
});

example('filter-sax.ts', (run) => {
  test('hides passwords and drops comments', async () => {
    const users = await run();
    expect(named(users, 'user').map(({ attributes }) => attributes.password)).toEqual(['***', '***']);
    expect(users).not.toContain('<!--');
  });
});

example('invoice.ts', (run) => {
  test('has each part in its namespace, and values in the forms of XML Schema', async () => {
    const invoice = await run();
    expect(named(invoice, 'Issued')).toMatchObject([{ uri: 'urn:example:invoice', text: '2026-03-01' }]);
    expect(named(invoice, 'Name')).toMatchObject([
      { uri: 'urn:example:party', text: 'Nuts & Bolts GmbH' },
      { uri: 'urn:example:party', text: 'Café <Example>' },
    ]);
    expect(named(invoice, 'Party').map(({ attributes }) => attributes['xsi:type'])).toEqual(['p:Business', undefined]);
    expect([...textsOf(invoice, 'Amount'), ...textsOf(invoice, 'Total')]).toEqual(['0.30', '19.90', '20.20']);
  });
});

example('junit-report.ts', (run) => {
  test('keeps "]]>" and line ends, drops colours and shows other control characters', async () => {
    const report = await run();
    expect(named(report, 'testsuite')).toMatchObject([{ attributes: { tests: '3', failures: '1', skipped: '1' } }]);
    expect(textsOf(report, 'system-out')).toEqual(['✓ wrote <![CDATA[x]]>\r\nread \\u0000\\u0007\n']);
    expect(named(report, 'failure')).toMatchObject([
      {
        attributes: { message: 'expected 1\nreceived 2' },
        text: 'AssertionError: a[b[0]]>1\n    at Object.<anonymous> (compare.test.js:7:3)',
      },
    ]);
  });
});

example('mathml.ts', (run) => {
  test('is in the encoding that it declares', async () => {
    const formula = await run([], {}, 'latin1');
    expect(formula).toMatch(/^<\?xml [^>]*"ISO-8859-1"\?>\s*<!DOCTYPE math PUBLIC/);
    expect([textsOf(formula, 'mi'), textsOf(formula, 'mo')]).toEqual([['π', 'r'], ['×']]);
  });
});

example('methods.ts', (run) => {
  test('writes the page in four ways', async () => {
    const [, xml, html, xhtml, text] = (await run()).split(/^\w+ \(.+\):\n/m);
    expect(named(xml, 'input')[0].attributes.checked).toBe('true');
    expect(html).toMatch(/<input type="checkbox" checked>.*<hr>\s*<div><\/div>/s);
    expect(named(xhtml, 'input')[0].attributes.checked).toBe('checked');
    expect(text).toBe('Fish & chips: Salt & vinegar\n');
  });
});

example('sitemaps.ts', (_, runIn) => {
  /** The size and URLs of each sitemap that the index lists. Together they must hold `urls`, in order. */
  const sitemapsOf = (urls) =>
    inEmptyFolder(async (folder) => {
      await runIn(folder, ['urls.txt', 'out'], { 'urls.txt': urls.join('\n') });
      const read = (name) => readFileSync(join(folder, 'out', name), 'utf8');
      const names = textsOf(read('sitemap.xml'), 'loc').map((url) => url.replace('https://example.org/', ''));
      expect(readdirSync(join(folder, 'out')).sort()).toEqual([...names, 'sitemap.xml']);
      const maps = names.map(read).map((map) => ({ size: Buffer.byteLength(map), urls: textsOf(map, 'loc') }));
      // A failed toEqual would print megabytes.
      expect(maps.flatMap((map) => map.urls).join('\n') === urls.join('\n')).toBe(true);
      return maps;
    });
  const urlsOf = (length, query) => Array.from({ length }, (_, id) => `https://example.org/${id}?${query}`);

  test.each([
    [50_000, [50_000]],
    [50_001, [50_000, 1]],
  ])('%i URLs are split into %j', async (count, counts) => {
    expect((await sitemapsOf(urlsOf(count, 'a&b'))).map(({ urls }) => urls.length)).toEqual(counts);
  });

  test('a file is filled to just under 52,428,800 bytes, counted after escaping', async () => {
    const maps = await sitemapsOf(urlsOf(24_000, `${'x'.repeat(49)}&`.repeat(40)));
    expect(maps).toHaveLength(2);
    expect(maps[0].size).toBeLessThanOrEqual(52_428_800);
    expect(maps[0].size).toBeGreaterThan(52_400_000);
  });
});

example('split-feed.ts', (_, runIn) => {
  test('gives each entry a file, with its namespaces', () =>
    inEmptyFolder(async (folder) => {
      const entries = ['One', 'Two'].map((title) => `<entry><title>${title}</title><g:x/></entry>`).join('');
      const feed = `<feed xmlns="http://www.w3.org/2005/Atom" xmlns:g="urn:g">${entries}</feed>`;
      await runIn(folder, ['feed.xml', 'out'], { 'feed.xml': feed });
      expect(readdirSync(join(folder, 'out')).sort()).toEqual(['entry-1.xml', 'entry-2.xml']);
      expect(elementsOf(readFileSync(join(folder, 'out/entry-2.xml'), 'utf8'))).toMatchObject([
        { local: 'entry', uri: 'http://www.w3.org/2005/Atom' },
        { local: 'title', text: 'Two' },
        { local: 'x', uri: 'urn:g' },
      ]);
    }));
});

example('worksheet.ts', (run) => {
  /** Reads the type ST_Xstring of ECMA-376. */
  const decode = (text) => text.replace(/_x([0-9A-Fa-f]{4})_/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));

  test('writes its sample', async () => {
    const sheet = await run();
    expect(textsOf(sheet, 't').slice(3)).toEqual(['0104012345_x001D_10AB', '  part_x005F_x0041_ & more\r\n']);
    expect(textsOf(sheet, 'v')).toEqual(['12', '1', '0']);
  });

  test('every text reads back as it was', async () => {
    const controls = Array.from({ length: 32 }, (_, code) => String.fromCharCode(code));
    const pieces = ['', '_', 'x0041', '_x0041', '_x000d_', '_x005F_', '\x01', '\ud800', '\uffff', '😀', ' '];
    const mixtures = pieces.flatMap((a) => pieces.flatMap((b) => pieces.map((c) => a + b + c)));
    const texts = [...controls, ...mixtures];
    const sheet = await run(['rows.json'], { 'rows.json': JSON.stringify([texts]) });
    expect(textsOf(sheet, 't').map(decode)).toEqual(texts);
    const places = named(sheet, 'c').map(({ attributes }) => attributes.r);
    expect([0, 25, 26, 701, 702].map((index) => places[index])).toEqual(['A1', 'Z1', 'AA1', 'ZZ1', 'AAA1']);
  });
});
