import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inEmptyFolder } from '../support/programs.js';
import { run } from './run.js';

const FILES = {
  a: '<r n="1"><!--c--><i>1</i></r>',
  b: "\ufeff<r n='1'>\r\n\t<i>1</i>\r\n</r>",
  c: '<r n="2"><i>2</i></r>',
  bad: '<r>',
  bound: '<r xmlns="urn:p">é</r>',
  sloppy: '<p:r>é</p:r>',
};

test.each([
  ['a b', 0, '', /^$/],
  ['a c', 1, '/r/@n: expected "2", but found "1"\n/r/i: expected "2", but found "1"\n', /^$/],
  ['a - --ignore r/@n --ignore i', 0, '', /^$/],
  ['a b --comments', 1, '/r/comment(): extra comment <!--c-->\n', /^$/],
  ['sloppy bound --prefix p=urn:p --input-encoding UTF-8', 0, '', /^$/],
  ['a bad --prefix p=urn:p', 1, '', /^bad:1:\d+: /],
  ['a bad', 1, '', /^bad:1:\d+: /],
  ['none a', 1, '', /^none: no such file/],
  ['a', 2, '', /needs two files/],
  ['a b --ignore [', 2, '', /The path "\["/],
])('compare %s', (words, status, stdout, stderr) =>
  inEmptyFolder((folder) => {
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
    expect(run(`compare ${words}`, FILES.c, folder)).toMatchObject({
      status,
      stdout,
      stderr: expect.stringMatching(stderr),
    });
  }),
);
