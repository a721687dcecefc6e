import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parseXML } from 'xmlwright';
import { loadSchematron } from 'xmlwright/node';
import { SCH, sch } from '../schematron/support.js';
import { inEmptyFolder, runSource } from '../support/programs.js';
import { run } from './run.js';

const FILES = {
  'r.xsd': '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r" type="int"/></schema>',
  'rules/a.sch': sch(
    '<phase id="none"/><include href="../my%20parts/p.sch"/><include href="https://example.org/w.sch"/>',
  ),
  'my parts/p.sch': Buffer.from(
    `\ufeff<pattern xmlns="${SCH}">\r\n<rule context="r"><assert id="R1" test="xs:int(.) le xs:int(document('most.xml'))">Too größe.</assert></rule></pattern>`,
    'utf16le',
  ),
  'my parts/most.xml': '<most>5</most>',
  'w.sch': `<pattern xmlns="${SCH}"><rule context="r"><report id="W" flag="warning" test=". = 0">[W]-Zero.</report></rule></pattern>`,
  'mute.sch': sch('<pattern><rule context="r"><assert test="a"/></rule></pattern>'),
  'zero.xml': '<r>0</r>',
  'high.xml': '\n<r>6</r>',
  'word.xml': '<r>x</r>',
};
const RULES = '--rules rules/a.sch --location https://example.org/w.sch=w.sch';

const withFiles = (use) =>
  inEmptyFolder((folder) => {
    for (const [name, content] of Object.entries(FILES)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    return use(folder, (words, input = '') => run(words, input, folder));
  });

test('check prints each finding with its place and id, and fails only for errors', () =>
  withFiles((_, command) => {
    expect(command(`check ${RULES} zero.xml high.xml`)).toMatchObject({
      status: 1,
      stderr: 'high.xml:2:1: [R1] Too größe.\n',
    });
    expect(command(`check ${RULES} --warnings`, '<r>0</r>')).toMatchObject({
      status: 0,
      stderr: '<stdin>:1:1: warning: [W]-Zero.\n',
    });
    expect(command('check --rules mute.sch zero.xml').stderr).toBe(
      'zero.xml:1:1: The rule has no text. See the business rule "a".\n',
    );
    expect(command(`check ${RULES} --phase none high.xml`).stderr).toMatch(/No rule applies/);
  }));

test('check runs the rules once the document is valid, and prints SVRL', () =>
  withFiles((_, command) => {
    expect(command(`check --schema r.xsd ${RULES} word.xml`).stderr).toMatch(/^word.xml:1:\d+: \/r: [^\n]*\n$/);
    const { status, stdout } = command(`check --schema r.xsd ${RULES} --svrl`, '<r>6</r>');
    expect([status, parseXML(stdout).get('*:failed-assert').attributes.id]).toEqual([1, 'R1']);
  }));

test('check says what is wrong with the rules or the flags', () =>
  withFiles((_, command) => {
    expect(command('check --rules rules/a.sch zero.xml').stderr).toMatch(/rules.a\.sch:1:\d+: .*no URL is fetched/);
    expect(command('check --svrl zero.xml')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--svrl needs --rules/),
    });
  }));

test('a generated module carries its rules, and no path of the machine', () =>
  withFiles(async (folder, command) => {
    const { stdout } = command(`types r.xsd ${RULES}`);
    expect(stdout).not.toContain(folder);
    rmSync(join(folder, 'my parts'), { recursive: true });
    const use =
      "console.log(schema.check({ r: 6 }, { rules })[0].problem, rules.validate('<r>0</r>', { warnings: true })[0].rule);";
    expect((await runSource('carried-rules', stdout + use, folder)).stdout).toBe('Too größe W\n');
  }));

test('loadSchematron reads no document that a rule computes', () =>
  withFiles(async (folder) => {
    writeFileSync(
      join(folder, 'b.sch'),
      sch('<pattern><rule context="r"><assert test="document(.)"/></rule></pattern>'),
    );
    expect((await loadSchematron(join(folder, 'b.sch'))).validate('<r>zero.xml</r>')).toMatchObject([
      { xpathCode: 'FODC0002' },
    ]);
  }));
