import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { XSLT_CASES } from '../schematron/xslt-cases.js';
import { inEmptyFolder } from '../support/programs.js';

test('Saxon gives what the tests of embedded XSLT expect', () =>
  inEmptyFolder((folder) => {
    for (const [index, [select, , declarations = '', document = '<r/>']] of XSLT_CASES.entries()) {
      writeFileSync(join(folder, `${index}.xml`), document);
      writeFileSync(
        join(folder, `${index}.xsl`),
        `<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:u="urn:u" xmlns:xs="http://www.w3.org/2001/XMLSchema">
          <xsl:output method="text"/>${declarations}<xsl:template match="/*"><xsl:value-of select="${select}"/></xsl:template></xsl:stylesheet>`,
      );
    }
    const words = [
      '-Dfile.encoding=UTF-8',
      '-cp',
      '/usr/share/java/Saxon-HE.jar',
      'test/judges/Transforms.java',
      folder,
      `${XSLT_CASES.length}`,
    ];
    const { stdout } = spawnSync('java', words, { encoding: 'utf8' });
    expect(stdout.trimEnd().split('\n')).toEqual(XSLT_CASES.map(([, expected]) => expected));
  }));
