// EN 16931's rules for UBL and one of its examples, from the folder ../shared beside the checkout.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

function unpacked(path: string): string {
  const folder = resolve('build/rule-sets');
  if (!existsSync(folder)) {
    // The contenders start at the same time, and none may see the folder half full.
    const own = mkdtempSync(`${folder}-`);
    execFileSync('tar', ['xzf', resolve('../shared/data/schematron/cases.tar.gz'), '-C', own, 'en16931-ubl']);
    try {
      renameSync(own, folder);
    } catch (error) {
      if (!existsSync(folder)) throw error;
      rmSync(own, { recursive: true });
    }
  }
  return join(folder, 'en16931-ubl', path);
}

/** The file of the rules. */
export const invoiceRules = (): string => unpacked('rules/EN16931-UBL-validation.sch');

/** The example, with its first line `count` times. */
export function invoiceWith(count: number): Buffer {
  const text = readFileSync(unpacked('examples/ubl-tc434-example5.xml'), 'utf8');
  return Buffer.from(text.replace(/<cac:InvoiceLine>.*?<\/cac:InvoiceLine>\s*/s, (line) => line.repeat(count)));
}
