import { expect, test } from 'vitest';
import { run } from './run.js';

const latin1 = (text: string) => Buffer.from(text, 'latin1');

test.each([
  ['--minify', '<r>\n  <a/>\n</r>\n', '<r><a/></r>'],
  ['--keep-style --indent tab', "<r>\n\n<a\nb='&#65;' /></r>", "<r>\n\n\t<a\n\t\tb='&#65;' />\n</r>\n"],
  ['--keep-style --indent none --omit-comments', "<r> <a\n b='1' /><!--c-->\n</r>", "<r> <a\n b='1' />\n</r>"],
  [
    '--keep-style --encoding US-ASCII',
    "<r a='é'>é<![CDATA[é]]></r>",
    `<?xml version="1.0" encoding="US-ASCII"?>\n<r a='&#xE9;'>&#xE9;<![CDATA[]]>&#xE9;<![CDATA[]]></r>\n`,
  ],
  [
    '--method xhtml',
    '<!DOCTYPE p SYSTEM "p.dtd"><p title="&eacute;"></p>',
    '<!DOCTYPE p SYSTEM "p.dtd">\n<p title="&eacute;"></p>\n',
  ],
  ['--method c14n', '<!DOCTYPE r [<!ENTITY e "x">]><r a="&e;"/>', '<r a="x"></r>'],
])('format %s', (flags, input, stdout) => {
  expect(run(`format ${flags}`, input)).toMatchObject({ status: 0, stdout });
});

test('--recover reports each repair, and writes a control character as U+FFFD', () => {
  const { status, stdout, stderr } = run('format --recover', '<r>a & b\n\x01');
  expect([status, stdout]).toEqual([0, '<r>a &amp; b\n\ufffd</r>\n']);
  expect(stderr.match(/^<stdin>:\d+:\d+: repaired/gm)).toHaveLength(3);
});

test.each([
  ['--input-encoding latin1', '<r>\xe9</r>', '<?xml version="1.0" encoding="ISO-8859-1"?>\n<r>\xe9</r>\n'],
  [
    '--input-encoding latin1',
    "<?xml version='1.0' encoding='utf-8'?><r>\xe9</r>",
    "<?xml version='1.0' encoding='ISO-8859-1'?>\n<r>\xe9</r>\n",
  ],
  ['--recover', '<?xml version="1.0" encoding="UTF-16"?><r/>', '<?xml version="1.0" encoding="UTF-8"?>\n<r/>\n'],
])('under %s, the declaration of %j comes to name the true encoding', (flags, input, output) => {
  expect(run(`format ${flags}`, latin1(input)).bytes.toString('latin1')).toBe(output);
});

test('--check sees a difference that comes late, and one of length alone', () => {
  const rows = `<r>\n${'  <row>text</row>\n'.repeat(70_000)}`;
  const statuses = ['</r>\n', ' </r>\n', '</r>'].map((end) => run('format --check', rows + end).status);
  expect(statuses).toEqual([0, 1, 1]);
});

test.each(['--minify --keep-style', '--minify --indent none', '--keep-style --method html', '--minify --method c14n'])(
  'format %s is wrong usage',
  (flags) => {
    expect(run(`format ${flags}`)).toMatchObject({ status: 2, stderr: expect.stringContaining('exclude each other') });
  },
);

test.each(['xhtml', 'html', 'auto', 'c14n'])(
  'the method %s drops the internal subset, and so expands its entities',
  (method) => {
    const subset = '<!ENTITY base "urn:b"><!ENTITY mark "<b>x</b>"><!ENTITY copy "mine"><!ATTLIST a rel CDATA "r">';
    const page = `<!DOCTYPE html [${subset}]><html xmlns="http://www.w3.org/1999/xhtml"><a href="&base;/x">&mark;&copy;</a></html>`;
    expect(run(`format --method ${method}`, page).stdout).toContain('<a href="urn:b/x" rel="r"><b>x</b>mine</a>');
  },
);

test('an entity that only the dropped subset could reach is refused', () => {
  const page = '<!DOCTYPE p [<!ENTITY % more SYSTEM "more.ent">%more;]><p title="&e;"/>';
  expect(run('format --method xhtml', page)).toMatchObject({ status: 1, stderr: expect.stringContaining('"e"') });
});

test.each([
  ['Shift_JIS', '\\~\x81\x60\x81\x5c\x81\x7c\x83\x5c'],
  ['EUC-JP', '\xa1\xc1\xa1\xf1'],
  ['macintosh', '\xdb\xc6\xbd\xf0'],
  ['windows-1258', 'a\xcc'],
  ['Big5', '\xa1\x45\xa2\x44'],
])('bytes of %s that parsers read differently stay bytes, and references stay references', (name, bytes) => {
  const file = `<?xml version="1.0" encoding="${name}"?>\n<a k="${bytes}">${bytes}&#x301C;<!--${bytes}--></a>\n`;
  for (const flags of ['', '--keep-style']) {
    expect(run(`format ${flags}`, Buffer.from(file, 'latin1')).bytes.toString('latin1')).toBe(file);
  }
});

test('a file that is converted gets the characters of the standard', () => {
  const file = Buffer.from('<?xml version="1.0" encoding="Shift_JIS"?><a>\\\x81\x60</a>', 'latin1');
  expect(run('format --encoding UTF-8', file).stdout).toContain('<a>\\〜</a>');
});

test('no terminal control in a name or an argument reaches a message', () => {
  for (const line of ['format \x1b[2J.xml', 'format --indent \x1b[2J', 'format --\x1b[2J', 'select a[@k="\x1b[2J"]']) {
    expect(run(line, '<a/>').stderr).toContain('\\u001b[2J');
  }
});
