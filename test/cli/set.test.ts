import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';
import { run } from './run.js';

const TEXT = "<r xmlns:p='urn:p'>\r\n\t<v p:n='1' >1</v><w><w/></w>\r\n</r>";

test.each([
  ['v a<b', '>1<', '>a&lt;b<'],
  ['v -- -2', '>1<', '>-2<'],
  ['v/@p:n 2', "'1'", "'2'"],
  ['@q:n 2 --ns q=urn:p', "'1'", "'2'"],
  ['w x --all', '<w/>', 'x'],
])('set %s prints the document with one change', (line, from, to) => {
  expect(run(`set ${line}`, TEXT)).toMatchObject({ status: 0, stdout: TEXT.replace(from, to) });
});

test.each([
  ['none 1', 1, 'Nothing matches'],
  ['v/@none 1', 1, 'The attribute is missing'],
  ['w 1', 1, '<stdin>:2:22: The path "w" has 2 matches'],
  ['v \v', 1, '<stdin>:2:2: U+000B'],
  ['v', 2, 'a path and a value'],
  ['v[ 1', 2, 'The path'],
  ['v 1 --write', 2, '--write needs files'],
])('set %j ends with %i', (line, status, message) => {
  expect(run(`set ${line}`, TEXT)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
});

test('--write changes each file that it can, and does not touch one that has the value', () => {
  const folder = folderWith({
    'bad.xml': '<r>',
    'old.xml': Buffer.from('<v>\xe9</v>', 'latin1'),
    'new.xml': '<v>2</v>',
  });
  const { ino } = statSync(join(folder, 'new.xml'));
  const { status, stdout } = run('set v 2 bad.xml old.xml new.xml --write --input-encoding latin1', '', folder);
  expect([status, stdout, readFileSync(join(folder, 'old.xml'), 'latin1')]).toEqual([1, '', '<v>2</v>']);
  expect(statSync(join(folder, 'new.xml')).ino).toBe(ino);
});
