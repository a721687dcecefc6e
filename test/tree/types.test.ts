import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const PROGRAM = `
  import { parseXML, type XMLElement, type XMLTreeElement } from 'xmlwright';
  import { editXML } from 'xmlwright/edit';
  declare const other: XMLElement;
  const isElement = (child: XMLElement | string): child is XMLElement => typeof child !== 'string';

  let element = parseXML('<a/>');
  const stack = [element];
  for (const child of element.children) if (typeof child !== 'string') stack.push(child);
  element.children.forEach((child) => typeof child !== 'string' && stack.push(child));
  stack.push(...element.children.filter(isElement), ...element.children.filter((child) => typeof child !== 'string'));
  stack.push(...element.children.filter((child): child is XMLElement => typeof child !== 'string'));
  element = element.children.find(isElement) ?? element;

  element.children.push(other, 'text');
  element.children.splice(0, 1, other);
  element.children[0] = other;
  element.children.includes(other) && element.children.indexOf(other);
  element.children.slice().push(other);
  element.children.filter((child) => child !== '').push(other);
  const texts: string[] = element.children.filter((child) => typeof child === 'string');
  const children: (XMLElement | string)[] = element.children;
  const kinds: XMLTreeElement[] = [element, editXML('<a/>').root];
  // @ts-expect-error
  element.children.push(1);
`;

test('code compiles that walks a tree with one type, or puts any element into it', () => {
  mkdirSync('build/tree-types', { recursive: true });
  writeFileSync('build/tree-types/main.mts', PROGRAM);
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', skipLibCheck: true, noEmit: true };
  writeFileSync('build/tree-types/tsconfig.json', JSON.stringify({ compilerOptions }));
  const { stdout, status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'build/tree-types']);
  expect([`${stdout}`, status]).toEqual(['', 0]);
});
