import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RIGHT, WRONG } from '../schema/compile/rule-cases.js';
import { xsd } from '../schema/compile/support.js';
import { inEmptyFolder, runProgram } from '../support/programs.js';

const JUDGE = `
import javax.xml.validation.SchemaFactory;
class Judge {
  public static void main(String[] files) throws Exception {
    for (String file : files) {
      SchemaFactory factory = SchemaFactory.newInstance("http://www.w3.org/2001/XMLSchema");
      factory.setFeature("http://apache.org/xml/features/validation/schema-full-checking", true);
      factory.setProperty(javax.xml.XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
      try {
        factory.newSchema(new java.io.File(file));
        System.out.println("right");
      } catch (org.xml.sax.SAXException fault) {
        System.out.println("wrong");
      }
    }
  }
}`;

test('Xerces agrees on which schemas are right and which are wrong', () =>
  inEmptyFolder(async (cwd) => {
    const cases = [...RIGHT.map((body) => [body, 'right']), ...WRONG.map(([body]) => [body, 'wrong'])];
    const files = cases.map((_, index) => `${index}.xsd`);
    for (const [index, [body]] of cases.entries()) writeFileSync(join(cwd, files[index]), xsd(body));
    writeFileSync(join(cwd, 'Judge.java'), JUDGE);
    const verdicts = (await runProgram('java', ['Judge.java', ...files], { cwd })).stdout.split('\n');
    const disputed = cases.filter(([, expected], index) => verdicts[index] !== expected).map(([body]) => body);
    // Xerces lets empty content restrict simple content, against Part 1 §3.4.6, "Restriction, Complex", clause 5.3.
    expect(disputed).toEqual([expect.stringMatching(/<simpleContent>.*<complexContent><restriction/)]);
  }));
