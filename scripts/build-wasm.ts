// Assembles simd-copy.wat into simd-copy-module.ts. With --check, fails if that file is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import loadWabt from 'wabt';

const SOURCE = 'src/output/simd-copy.wat';
const TARGET = 'src/output/simd-copy-module.ts';

const module = (await loadWabt()).parseWat(SOURCE, readFileSync(SOURCE, 'utf8'), { simd: true });
module.validate();
const text = `/** simd-copy.wat, assembled by \`npm run build:wasm\`, in base64. */
export const SIMD_COPY_MODULE: string =
  '${Buffer.from(module.toBinary({}).buffer).toString('base64')}';
`;

if (!process.argv.includes('--check')) writeFileSync(TARGET, text);
else if (readFileSync(TARGET, 'utf8') !== text) {
  console.error(`${TARGET} is out of date. Run: npm run build:wasm`);
  process.exitCode = 1;
}
