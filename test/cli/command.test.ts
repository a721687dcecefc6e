import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, watch } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';
import { MAIN, run } from './run.js';

const latin1 = (text: string) => Buffer.from(text, 'latin1');
const le = (text: string) => Buffer.from(text, 'utf16le');
const be = (text: string) => le(text).swap16();
const long = (rows: number) => `<r>${'<row><a>text</a></row>'.repeat(rows)}</r>`;

describe('format', () => {
  test.each([
    ['', '<r><a></a><b/><p>x <i>y</i></p></r>', '<r>\n  <a></a>\n  <b/>\n  <p>x <i>y</i></p>\n</r>\n'],
    ['--indent tab', '<r><a/></r>', '<r>\n\t<a/>\n</r>\n'],
    ['--indent=4 -', '<r><a/></r>', '<r>\n    <a/>\n</r>\n'],
    ['--indent none', '<?xml version="1.0"?>\n<r> <a/></r>\n', '<?xml version="1.0"?>\n<r> <a/></r>\n'],
    ['--omit-comments', '<r><!--c--><a/></r>', '<r>\n  <a/>\n</r>\n'],
    ['--method text', '<!DOCTYPE r [<!ENTITY e "<b>x</b>">]><r><a>&lt;</a>&e;</r>', '<x'],
    ['--method html --indent none', '<?xml version="1.0"?><p>a<br/></p>', '<p>a<br></p>'],
    [
      '--method c14n --indent 2',
      '\ufeff<?xml version="1.0"?>\r\n<!DOCTYPE r [<!ENTITY e "x"><!ATTLIST r d CDATA "1">]><r>&e;\r\n<a/></r>',
      '<r d="1">x\n<a></a></r>',
    ],
  ])('with "%s"', (options, input, stdout) => {
    expect(run(`format ${options}`, input)).toMatchObject({ status: 0, stdout, stderr: '' });
  });

  test('--line-width wraps between attributes', () => {
    expect(run('format --line-width 12', '<r aaaa="1" bbbb="2"/>').stdout).toMatch(/"1"\n +bbbb/);
  });

  test.each([
    [
      'the spelling of the declaration',
      Buffer.from("<?xml version='1.0'  encoding='utf-8' standalone='no' ?>\n<r/>\n"),
    ],
    ['a declaration over two lines', Buffer.from('<?xml version="1.0"\r\n  encoding="UTF-8"?>\r\n<r/>\r\n')],
    ['XML 1.1', Buffer.from('<?xml version="1.1"?>\n<r>&#x1;</r>\n')],
    ['a UTF-8 mark', Buffer.from('\ufeff<r/>\n')],
    ['CRLF', Buffer.from('<!DOCTYPE r [\r\n]>\r\n<r>\r\n  <!--a\r\nb-->\r\n  <a><![CDATA[x\r\ny]]></a>\r\n</r>\r\n')],
    ['CR', Buffer.from('<r>\r  <a>x\ry</a>\r</r>\r')],
    ['a CR that ends the only line', Buffer.from('<r/>\r')],
    ['CRLF after a long line', Buffer.from(`<r>${'x'.repeat(200_000)}</r>\r\n`)],
    ['references and defaults', Buffer.from('<!DOCTYPE r [<!ENTITY e "x"><!ATTLIST r d CDATA "1">]>\n<r>&e;</r>\n')],
    ['a reference to an external DTD', Buffer.from('<!DOCTYPE r SYSTEM "r.dtd">\n<r>&nbsp;</r>\n')],
    ['ISO-8859-1', latin1('<?xml version="1.0" encoding="latin1"?>\n<r>é&#x20AC;</r>\n')],
    ['Shift_JIS', latin1('<?xml version="1.0" encoding="Shift_JIS"?>\n<r>\x93\xfa</r>\n')],
    ['UTF-16 with no declaration', le('\ufeff<r>\u0a0d</r>\r\n')],
    ['big-endian UTF-16', be('\ufeff<?xml version="1.0" encoding="UTF-16"?>\r\n<r>é</r>\r\n')],
    ['UTF-16 with no mark', be('<?xml version="1.0" encoding="UTF-16BE"?>\n<r/>\n')],
  ])('keeps %s', (_, input) => {
    const { bytes, stderr } = run('format', input);
    expect([stderr, bytes.toString('latin1')]).toEqual(['', input.toString('latin1')]);
  });

  test.each([
    ['latin1', Buffer.from('\ufeff<r>é</r>'), latin1('<?xml version="1.0" encoding="ISO-8859-1"?>\n<r>é</r>\n')],
    ['ascii', Buffer.from("<?xml version='1.0'?><r/>"), latin1("<?xml version='1.0' encoding='US-ASCII'?>\n<r/>\n")],
    [
      'utf-8',
      le('\ufeff<?xml version="1.0" encoding="UTF-16"?><r/>'),
      latin1('<?xml version="1.0" encoding="UTF-8"?>\n<r/>\n'),
    ],
    ['utf-8', Buffer.from('\ufeff<r/>'), Buffer.from('\ufeff<r/>\n')],
    ['utf-16', Buffer.from('<r/>'), le('\ufeff<?xml version="1.0" encoding="UTF-16"?>\n<r/>\n')],
  ])('converts to %s', (encoding, input, output) => {
    expect(run(`format --encoding ${encoding}`, input).bytes.toString('latin1')).toBe(output.toString('latin1'));
  });

  test("a vendor's character becomes a reference, and is a fault where none can stand", () => {
    const file = (content: string) => latin1(`<?xml version="1.0" encoding="Shift_JIS"?>\n<r>${content}</r>`);
    expect(run('format', file('\x87\x40')).stdout).toContain('<r>&#x2460;</r>');
    expect(run('format', file('<!--\x87\x40-->')).stderr).toMatch(/^<stdin>:2:\d+: .*U\+2460.*--encoding UTF-8/);
  });

  test('an encoding that can only be read must be converted', () => {
    const input = '<?xml version="1.0" encoding="ISO-2022-JP"?><r>\x1b$BF|\x1b(B</r>';
    expect(run('check', input).status).toBe(0);
    expect(run('format', input)).toMatchObject({ status: 1, stderr: expect.stringContaining('--encoding UTF-8') });
    expect(run('format --encoding UTF-8', input).stdout).toContain('<r>日</r>');
  });

  test('a closed pipe ends it quietly', async () => {
    const child = spawn(process.execPath, [MAIN, 'format', 'a.xml'], { cwd: folderWith({ 'a.xml': long(100_000) }) });
    child.stdout.once('data', () => child.stdout.destroy());
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
    expect([stderr, status]).toEqual([[], 0]);
  });
});

describe('several files', () => {
  const files = {
    'bad.xml': '<r>\n<a></r>',
    'loose.xml': '<r><a/></r>',
    'tidy.xml': '<r/>\n',
    'trailing.xml': '<r/>\n\n',
  };
  const names = Object.keys(files).join(' ');

  test('each fault gets one line, and the other files are still done', () => {
    const { status, stdout, stderr } = run('format bad.xml absent.xml . tidy.xml', '', folderWith(files));
    expect([status, stdout]).toEqual([1, '<r/>\n']);
    expect(stderr).toMatch(/^bad\.xml:2:\d+: .+\nabsent\.xml: no such file.+\n\.: This is a directory.+\n$/);
  });

  test('--check lists those that would change, and changes none', () => {
    const folder = folderWith(files);
    expect(run(`format --check ${names}`, '', folder)).toMatchObject({
      status: 1,
      stdout: 'loose.xml\ntrailing.xml\n',
    });
    expect(run('format --check tidy.xml', '', folder)).toMatchObject({ status: 0, stdout: '' });
    expect(run('format --check', '<r/>')).toMatchObject({ status: 1, stdout: '<stdin>\n' });
    expect(readFileSync(join(folder, 'loose.xml'), 'utf8')).toBe(files['loose.xml']);
  });

  test('--write touches only those that change', () => {
    const folder = folderWith(files);
    const { ino, mtimeMs } = statSync(join(folder, 'tidy.xml'));
    expect(run(`format --write ${names}`, '', folder)).toMatchObject({ status: 1, stdout: '' });
    const contents = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
    expect(contents).toEqual(['<r>\n<a></r>', '<r>\n  <a/>\n</r>\n', '<r/>\n', '<r/>\n']);
    expect(statSync(join(folder, 'tidy.xml'))).toMatchObject({ ino, mtimeMs });
  });
});

describe.skipIf(process.platform === 'win32')('--write leaves the old file whole', () => {
  const isWhole = (folder: string, text: string) => readFileSync(join(folder, 'a.xml'), 'utf8') === text;

  test('after a fault at the very end', () => {
    const text = `${long(50_000)}<`;
    const folder = folderWith({ 'a.xml': text });
    expect(run('format --write a.xml', '', folder).status).toBe(1);
    expect([isWhole(folder, text), readdirSync(folder)]).toEqual([true, ['a.xml']]);
  });

  test('when the system lets the new one grow no further', () => {
    const cwd = folderWith({ 'a.xml': long(50_000) });
    const words = ['-c', 'ulimit -f 100; exec "$@"', 'sh', process.execPath, MAIN, 'format', '--write', 'a.xml'];
    expect(spawnSync('sh', words, { cwd, encoding: 'utf8' })).toMatchObject({
      status: 1,
      stderr: 'a.xml: file too large\n',
    });
    expect([isWhole(cwd, long(50_000)), readdirSync(cwd)]).toEqual([true, ['a.xml']]);
  });

  test.each(['SIGINT', 'SIGTERM', 'SIGKILL'] as const)('after %s in the middle', async (signal) => {
    const text = long(2_000_000);
    const cwd = folderWith({ 'a.xml': text });
    const child = spawn(process.execPath, [MAIN, 'format', '--write', 'a.xml'], { cwd });
    const watcher = watch(cwd, (_, name) => name?.endsWith('.tmp') && !child.killed && child.kill(signal));
    const [, diedOf] = await once(child, 'close');
    watcher.close();
    expect([diedOf, isWhole(cwd, text)]).toEqual([signal, true]);
    if (signal !== 'SIGKILL') expect(readdirSync(cwd)).toEqual(['a.xml']);
  });
});

test('check is silent about a good document, and places the fault of a bad one', () => {
  expect(run('check', '<r/>')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  for (const input of ['', '<r>', '<r>&</r>', latin1('<r>é</r>'), '<?xml version="1.0" encoding="klingon"?><r/>']) {
    expect(run('check', input)).toMatchObject({ status: 1, stderr: expect.stringMatching(/^<stdin>:1:\d+: .+\n$/) });
  }
});

test('--help and --version', () => {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  expect(run('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(run('format -h')).toMatchObject({ status: 0, stdout: expect.stringContaining('--line-width') });
});

test.each([
  '',
  'a.xml',
  'format --indnet',
  'format --indent',
  'format --indent two',
  'format --line-width=-1',
  'format --method pdf',
  'format --encoding klingon',
  'format --method c14n --encoding latin1',
  'format --write',
  'format --write --check a.xml',
  'format --write --method text a.xml',
  'check --write a.xml',
  'check - -',
])('"%s" is wrong usage', (line) => {
  const stderr = expect.stringMatching(/^xmlwright: .+\nSee xmlwright --help\.\n$/);
  expect(run(line, '<r/>')).toMatchObject({ status: 2, stdout: '', stderr });
});
