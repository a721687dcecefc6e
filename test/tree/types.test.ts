import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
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

/** What tsc prints for a program in a package of its own, which has this one installed. */
function compile(name, program, options) {
  const folder = `build/tree-types/${name}`;
  mkdirSync(folder, { recursive: true });
  for (const part of ['dist', 'package.json'])
    cpSync(part, `${folder}/node_modules/xmlwright/${part}`, { recursive: true });
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', skipLibCheck: true, noEmit: true };
  writeFileSync(`${folder}/package.json`, '{}');
  writeFileSync(`${folder}/main.mts`, program);
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions: { ...compilerOptions, ...options } }));
  const { stdout, status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', folder]);
  return [`${stdout}`, status];
}

test('code compiles that walks a tree with one type, or puts any element into it', () => {
  expect(compile('walk', PROGRAM)).toEqual(['', 0]);
});

test("a library can export what it takes from a tree, since the members' types have public names", () => {
  const program = `import { parseXML } from 'xmlwright';
    export const { children, find } = parseXML('<a/>');`;
  expect(compile('library', program, { declaration: true })).toEqual(['', 0]);
});

test("a library can pass on a schema's options, also as a record", () => {
  const program = `import { compileSchema, type SchemaReadOptions, type SchemaStringifyOptions } from 'xmlwright/schema';
    export const validate = compileSchema('').validate;
    export const records = (a: SchemaReadOptions, b: SchemaStringifyOptions): Record<string, unknown>[] => [a, b];`;
  expect(compile('schema-options', program, { declaration: true })).toEqual(['', 0]);
});
