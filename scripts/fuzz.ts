// Runs the property tests for longer, with a new seed: npm run fuzz -- [scale] [seed]
import { spawnSync } from 'node:child_process';

const [scale = '20', seed = `${Date.now() % 2 ** 31}`] = process.argv.slice(2);
console.log(`To repeat this run: npm run fuzz -- ${scale} ${seed}`);
const hasXmllint = spawnSync('xmllint', ['--version']).status === 0;
if (!hasXmllint) console.log('There is no xmllint, so XPath is not compared with it.');
const projects = hasXmllint ? [] : ['--project', 'unit'];
const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...projects, '--testTimeout', '0', '.property.test'];
const env = { ...process.env, FUZZ_SCALE: scale, FUZZ_SEED: seed };
process.exitCode = spawnSync(process.execPath, vitest, { stdio: 'inherit', env }).status ?? 1;
