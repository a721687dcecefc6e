import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';

const MAIN = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));
const select = (line, input, cwd) =>
  spawnSync(process.execPath, [MAIN, 'select', ...line.split(' ').filter(Boolean)], { input, cwd, encoding: 'utf8' });

const FEED = `<f xmlns:n="urn:n" id="0">
  <i id="1">
    <n:t>a &amp;
b</n:t><!-- c -->
  </i>
  <i id="2"><k id="3">x</k></i>
</f>`;

test.each([
  ['i', '<i xmlns:n="urn:n" id="1"><n:t>a &amp;&#xA;b</n:t></i>\n<i xmlns:n="urn:n" id="2"><k id="3">x</k></i>\n'],
  ['i/* --text', 'a &\nb\nx\n'],
  ['i --json --ns m=urn:n', '{"@id":"1","m:t":"a &\\nb"}\n{"@id":"2","k":{"@id":"3","#text":"x"}}\n'],
  ['t --json --ns =urn:n', '"a &\\nb"\n'],
  ['@id', '0\n1\n2\n3\n'],
  ["i[k='x']/@id --json", '"2"\n'],
])('select %s', (line, stdout) => {
  expect(select(line, FEED)).toMatchObject({ status: 0, stdout, stderr: '' });
});

test('blanks under xml:space stay', () => {
  expect(select('a', '<r xml:space="preserve"><a>\n<b/></a></r>').stdout).toBe(
    '<a xml:space="preserve">&#xA;<b/></a>\n',
  );
});

test('each line is a whole element, whatever its text and version', () => {
  const input = '<?xml version="1.1"?><r><a b="&lt;!---->"><![CDATA[<!---->]]></a><a>&#1;</a></r>';
  expect(select('a', input).stdout).toBe('<a b="&lt;!----&gt;">&lt;!----&gt;</a>\n<a>&#x1;</a>\n');
});

test('the status is 1 only if no file has a match', () => {
  const folder = folderWith({ 'a.xml': '<a/>', 'b.xml': '<b>1</b>' });
  expect(select('b --text a.xml b.xml', '', folder)).toMatchObject({ status: 0, stdout: '1\n' });
  expect(select('c a.xml b.xml', '', folder)).toMatchObject({ status: 1, stderr: 'xmlwright: nothing matches c\n' });
});

test('the matches before a fault are printed, and the advice names the flag', () => {
  const stderr = expect.stringMatching(/^<stdin>:1:\d+: .*--recover.*\n$/);
  expect(select('a --text', '<r><a>1</a><a>&</a></r>')).toMatchObject({ status: 1, stdout: '1\n', stderr });
});

test.each([
  ['a', '<a>R&amp;D\ufffd</a>\n'],
  ['a --text', 'R&D\ufffd\n'],
  ['a --json', '"R&D\ufffd"\n'],
])('select %s --recover reports each repair, and replaces control characters', (line, stdout) => {
  const stderr = expect.stringMatching(/^(<stdin>:1:\d+: repaired: .+\n){2}$/);
  expect(select(`${line} --recover`, '<a>R&D\x01</a>')).toMatchObject({ status: 0, stdout, stderr });
});

test('--input-encoding and --prefix read what could not be read without', () => {
  const input = Buffer.from('<p:a>é</p:a>', 'latin1');
  expect(select('* --input-encoding latin1 --prefix p=urn:p', input).stdout).toBe('<p:a xmlns:p="urn:p">é</p:a>\n');
});

test('JSON has any depth that the reader takes', () => {
  const { stdout } = select('/a --json', `${'<a><b/><b/>'.repeat(9000)}${'</a>'.repeat(9000)}`);
  expect(stdout === `${'{"b":["",""],"a":'.repeat(8999)}{"b":["",""]}${'}'.repeat(8999)}\n`).toBe(true);
});

test('a match is printed before the input ends', async () => {
  const child = spawn(process.execPath, [MAIN, 'select', 'a', '--text']);
  child.stdin.write('<?xml version="1.0"?><log><a>1</a><a>');
  const [first] = await once(child.stdout, 'data');
  child.stdin.end('2</a></log>');
  expect([`${first}`, (await once(child, 'close'))[0]]).toEqual(['1\n', 0]);
});

test.each(['', 'a[', 'a[b]/c', 'a --text --json', 'a --ns p', 'a --ns p=', 'a --prefix 1=urn:x', 'a --write'])(
  'select "%s" is wrong usage',
  (line) => {
    expect(select(line, '<a/>')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^xmlwright: /),
    });
  },
);

test('advice that names two options points to the flag that there is for one of them', () => {
  const input = '<!DOCTYPE r SYSTEM "r.dtd"><r>&u;</r>';
  expect(select('r --text', input).stderr).toContain('set the option recover. (Here that is --recover.)');
  expect(select('r --text --recover', input)).toMatchObject({ status: 0, stdout: '&u;\n' });
});

test.each([
  ['n', '<p>By <n><a/>\n<b/></n></p>', '<n><a/>&#xA;<b/></n>\n'],
  ['n', '<r><p><i><n><a/>\n<b/></n></i>.</p><n>\n<a/></n></r>', '<n><a/>&#xA;<b/></n>\n<n><a/></n>\n'],
  ['*[a]', '<r><p><n><a/>\n<b/></n>.</p></r>', '<n><a/>&#xA;<b/></n>\n'],
  [
    'n',
    '<r xml:space=" preserve "><p xml:space="default"><n>\n<a/></n></p></r>',
    '<n xml:space="preserve">&#xA;<a/></n>\n',
  ],
])('select %s keeps the blanks that are text in %j', (line, input, stdout) => {
  expect(select(line, input)).toMatchObject({ status: 0, stdout, stderr: '' });
});

test.each([
  ['s', true],
  ['s --json', true],
  ['s[k] --text', true],
  ['s[j]', false],
  ['s[@id]', false],
])('select %s notes a match inside another: %s', (line, hasNote) => {
  const { status, stderr } = select(line, '<r><s id="1"><k/><j/><s><k/></s></s><s id="2"><j/></s></r>');
  expect([status, stderr.includes('--xpath')]).toEqual([0, hasNote]);
});

test.each([
  ['count(//i)', '2\n'],
  ['i[@id>1]/@id|k/text()', '2\nx\n'],
  ['i[last()]/k/..', '<i xmlns:n="urn:n" id="2"><k id="3">x</k></i>\n'],
  ['*[@id>1] --text', 'x\nx\n'],
  ['//comment()', ' c \n'],
  ['i --json --ns m=urn:n', '{"@id":"1","m:t":"a &\\nb"}\n{"@id":"2","k":{"@id":"3","#text":"x"}}\n'],
  ['(count(//m:t),true(),number("x"),string(1)) --json --ns m=urn:n', '1\ntrue\n"NaN"\n"1"\n'],
])('select --xpath %s', (line, stdout) => {
  expect(select(`--xpath ${line}`, FEED)).toMatchObject({ status: 0, stdout, stderr: '' });
});

test.each([
  ['i[@id>1]', 2, /--xpath/],
  ['i[k]/k', 2, /--xpath/],
  ['--xpath i[', 2, /XPath/],
  ['--xpath none', 1, /nothing matches/],
])('select %s is refused', (line, status, message) => {
  expect(select(line, FEED)).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
});
