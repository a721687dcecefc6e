import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const REAL = '../shared/data/real';

const pipe = (command: string, words: string[], input: Buffer) =>
  execFileSync(command, words, { input, maxBuffer: 1 << 28, stdio: 'pipe' });
const format = (input: Buffer, ...words: string[]) =>
  pipe(process.execPath, ['dist/src/cli/main.js', 'format', ...words], input);
const canonical = (input: Buffer) => pipe('xmllint', ['--nonet', '--nowarning', '--c14n', '-'], input).toString();
const withoutBlankText = (text: string) => text.replace(/>[ \t\n]+</g, '><');

test.each(readdirSync(REAL).filter((name) => name.endsWith('.xml')))(
  'formatting %s changes only blank text, and only the first time',
  (name) => {
    const original = readFileSync(join(REAL, name));
    const meaning = canonical(original);
    const formatted = format(original);
    expect(canonical(format(original, '--indent', 'none'))).toBe(meaning);
    expect(withoutBlankText(canonical(formatted))).toBe(withoutBlankText(meaning));
    expect(formatted.subarray(0, 4)).toEqual(original.subarray(0, 4));
    expect(format(formatted).toString('latin1')).toBe(formatted.toString('latin1'));
  },
);
