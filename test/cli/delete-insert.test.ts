import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';
import { run } from './run.js';

const TEXT = "<r xmlns:p='urn:p'>\r\n\t<a k='1' p:k='2'><a/></a>\r\n\t<!--c--> <!--d-->\r\n\t<b/>\r\n</r>";

test.each([
  ['delete b', '\r\n\t<b/>', ''],
  ['delete a --all', /\r\n\t<a .*/, ''],
  ['delete a/@q:k --ns q=urn:p', " p:k='2'", ''],
  ['delete comment() --xpath --all', '\r\n\t<!--c--> <!--d-->', ''],
  ['insert b <n/>', '<b/>', '<b>\r\n\t\t<n/>\r\n\t</b>'],
  ['insert b <q:n/> --where after --ns q=urn:q', '<b/>', "<b/>\r\n\t<q:n xmlns:q='urn:q'/>"],
  ['insert a[not(@k)] <p:n/> --where before --xpath', '<a/>', '<p:n/><a/>'],
  ['set b/@k 3 --create', '<b/>', "<b k='3'/>"],
  ['set a/@k 1 --create --all', '<a/>', "<a k='1'/>"],
  ['set //b//@k 3 --create', '<b/>', "<b k='3'/>"],
  ['set b/@q:k 3 --create --ns q=urn:p', '<b/>', "<b p:k='3'/>"],
  ['set (b|none)[last()]/@k 3 --create --xpath', '<b/>', "<b k='3'/>"],
  ['set //comment()[2] e --xpath', '<!--d-->', '<!--e-->'],
])('%s prints the document with one change', (line, from, to) => {
  expect(run(line, TEXT)).toMatchObject({ status: 0, stdout: TEXT.replace(from, to) });
});

test.each([
  ['delete a', 1, '<stdin>:2:19: The path "a" has 2 matches'],
  ['delete r', 1, 'The root element cannot be removed'],
  ['delete b/@k', 1, 'The attribute is missing'],
  ['delete r/@xmlns:p', 1, 'A declaration is no attribute'],
  ['insert b <q:n/>', 1, '(Here that is --ns.)'],
  ['insert b &nbsp;', 2, 'only the five entities'],
  ['delete none --xpath', 1, 'Nothing matches'],
  ['delete b[last()]', 2, '--xpath'],
  ['insert b <n>', 2, 'MARKUP cannot be inserted'],
  ['insert b <n/> --where into', 2, '--where takes'],
  ['insert a/@k <n/>', 2, 'set --create'],
  ['insert @k <n/> --xpath', 1, 'no element'],
  ['set b/@k 1', 1, '--create'],
  ['set b 1 --create', 2, 'ends in the name of an attribute'],
  ['set a|b/@k 1 --create --xpath', 2, 'one path'],
])('%s ends with %i', (line, status, message) => {
  expect(run(line, TEXT)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
});

test('--xpath reaches a declaration, and not the namespace nodes that inherit from it', () => {
  expect(run('delete namespace::p --xpath', '<r xmlns:p="urn:p"><a/></r>').stdout).toBe('<r><a/></r>');
  expect(run('set namespace::p urn:q --xpath', '<r xmlns:p="urn:p"><a/></r>').stdout).toBe(
    '<r xmlns:p="urn:q"><a/></r>',
  );
});

test('--create adds an attribute to every element', () => {
  expect(run('set //@k 1 --create --all', '<r><a/></r>').stdout).toBe('<r k="1"><a k="1"/></r>');
});

test('--write edits each file in its own style, and leaves one that it refuses', () => {
  const styles = {
    'plain.xml': (text) => Buffer.from(text),
    'windows.xml': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n').replaceAll('  ', '\t')}`),
    'utf-16.xml': (text) => Buffer.from(`\ufeff${text.replaceAll('"', "'")}`, 'utf16le'),
  };
  const files = Object.entries(styles).map(([name, save]) => [name, save('<r k="1">\n  <a/>\n  <b/>\n</r>\n')]);
  const folder = folderWith({ ...Object.fromEntries(files), 'two.xml': '<r><a/><a/><b/><b/></r>' });
  const names = `${Object.keys(styles).join(' ')} two.xml --write`;
  const lines = ['delete a', 'insert b <é/>', 'set b/@k 2 --create'];
  expect(lines.map((line) => run(`${line} ${names}`, '', folder).status)).toEqual([1, 1, 1]);
  for (const [name, save] of Object.entries(styles)) {
    expect(readFileSync(join(folder, name))).toEqual(save('<r k="1">\n  <b k="2">\n    <é/>\n  </b>\n</r>\n'));
  }
  expect(readFileSync(join(folder, 'two.xml'), 'utf8')).toBe('<r><a/><a/><b/><b/></r>');
});
