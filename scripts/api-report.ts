// Compares the public API of the built package with api-report.md. With --update, rewrites that file.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { ENTRIES } from './entries.js';

const REPORT = 'api-report.md';
const folder = resolve('build/api');

/** The signatures of all entry points together, since they share their types. */
function signatures(): string {
  mkdirSync(folder, { recursive: true });
  const entry = `${folder}/all.d.ts`;
  writeFileSync(entry, ENTRIES.map(({ stem }) => `export * from '../../dist/${stem}.js';\n`).join(''));
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: entry,
      compiler: {
        overrideTsconfig: { files: [entry], compilerOptions: { module: 'nodenext', target: 'es2023', types: [] } },
      },
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: 'all',
        reportFolder: folder,
        reportTempFolder: `${folder}/temp`,
      },
      messages: { extractorMessageReporting: { default: { logLevel: ExtractorLogLevel.None } } },
    },
  });
  const result = Extractor.invoke(config, {
    localBuild: true,
    messageCallback(message) {
      message.handled = message.logLevel !== ExtractorLogLevel.Error;
    },
  });
  if (!result.succeeded) throw new Error('API Extractor failed');
  const report = readFileSync(`${folder}/all.api.md`, 'utf8').replaceAll('\r\n', '\n');
  return report.slice(report.indexOf('```ts')).replace(/^ *\/\/ (@public|\(undocumented\)|\(No @package).*\n/gm, '');
}

async function valuesByEntry(): Promise<string> {
  const rows = ENTRIES.map(async ({ specifier }) => {
    const values = Object.keys(await import(specifier));
    return `- \`${specifier}\`: ${values.join(', ')}\n`;
  });
  return (await Promise.all(rows)).join('');
}

const introduction = 'Every name here is a promise. `npm run api -- --update` rewrites this file, and CI compares it.';
const report = `# Public API\n\n${introduction}\n\n${await valuesByEntry()}\n${signatures()}`;
if (process.argv.includes('--update')) writeFileSync(REPORT, report);
else if (readFileSync(REPORT, 'utf8') !== report) {
  console.error(`The public API differs from ${REPORT}. If that is meant, run: npm run api -- --update`);
  process.exitCode = 1;
}
