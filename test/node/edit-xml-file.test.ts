import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { editXMLFile } from '../../src/node/index.js';
import { folderWith } from './folder.js';

const TEXT = "<r>\r\n\t<v  n='1'>1</v>\r\n</r>";

test('a file is replaced through its link, keeps its mode, and waits for the edit', async () => {
  const folder = folderWith({ 'a.xml': TEXT });
  const [file, link] = [join(folder, 'a.xml'), join(folder, 'link.xml')];
  chmodSync(file, 0o640);
  symlinkSync(file, link);
  const edit = async (document) => document.get('v').setText(await Promise.resolve(2));
  expect(await editXMLFile(pathToFileURL(link), edit)).toBe(true);
  expect(readFileSync(file, 'utf8')).toBe(TEXT.replace('>1<', '>2<'));
  expect([statSync(file).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([0o640, true]);
});

test('a file is not touched if nothing changes, or the edit throws', async () => {
  const folder = folderWith({ 'a.xml': TEXT });
  const file = join(folder, 'a.xml');
  const { ino, mtimeMs } = statSync(file);
  expect(await editXMLFile(file, (document) => document.get('v').setText(2).setText(1))).toBe(false);
  const failing = editXMLFile(file, (document) => document.get('v').setText(2).get('none'));
  await expect(failing).rejects.toMatchObject({ code: 'not-found' });
  expect(statSync(file)).toMatchObject({ ino, mtimeMs });
  expect(readdirSync(folder)).toEqual(['a.xml']);
});

test('wrong arguments are refused', async () => {
  const folder = folderWith({ 'a.xml': TEXT });
  const file = join(folder, 'a.xml');
  await expect(editXMLFile('', () => {})).rejects.toMatchObject({ code: 'invalid-value' });
  await expect(editXMLFile(file, undefined)).rejects.toMatchObject({ code: 'invalid-value' });
  await expect(editXMLFile(file, () => {}, { indent: 2 })).rejects.toMatchObject({ code: 'invalid-option' });
  await expect(editXMLFile(join(folder, 'none.xml'), () => {})).rejects.toMatchObject({ code: 'ENOENT' });
});
