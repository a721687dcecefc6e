import { expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';
import { xsd } from '../schema/bind/schemas.js';
import { schemaOf } from '../schema/generate/modules.js';
import { run } from './run.js';

const FILES = {
  'vendor.xsd': xsd(`<xs:element name="r"><xs:simpleType><xs:restriction base="xs:string">
<xs:pattern value="\\d\\/\\d"/></xs:restriction></xs:simpleType></xs:element>`),
  'unread.xsd': xsd('\n<xs:include schemaLocation="absent.xsd"/><xs:element name="r"/>'),
};
const command = (line: string, input = '') => run(line, input, folderWith(FILES));

test.each(['check --schema vendor.xsd', 'types vendor.xsd'])('%s is refused, and names --lenient', (line) => {
  const { status, stdout, stderr } = command(line, '<r>1/2</r>');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^vendor\.xsd:2:1: .*needless escape.*--lenient.*\n$/);
});

test('check --lenient warns once on standard error, and only the document decides the status', () => {
  const { status, stdout, stderr } = command('check --schema vendor.xsd --lenient', '<r>1/2</r>');
  expect([status, stdout]).toEqual([0, '']);
  expect(stderr).toMatch(/^vendor\.xsd:2:1: warning: .*needless escape.*\n$/);
  expect(command('check --schema vendor.xsd --lenient', '<r>12</r>').status).toBe(1);
});

test('types --lenient warns beside the module, which is lenient too', () => {
  const { status, stdout, stderr } = command('types vendor.xsd --lenient');
  expect([status, schemaOf(stdout).parse('<r>1/2</r>')]).toEqual([0, { r: '1/2' }]);
  expect(stderr).toMatch(/^vendor\.xsd:2:1: warning: .*\n$/);
});

test.each(['check --schema unread.xsd', 'types unread.xsd'])('%s warns of a location that was not read', (line) => {
  const { status, stderr } = command(line, '<r/>');
  expect(status).toBe(0);
  expect(stderr).toMatch(/^unread\.xsd:2:1: warning: .*absent\.xsd.*\n$/);
});
