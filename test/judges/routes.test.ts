import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { testRoutes } from '../routes/agreement.js';
import { XSD } from '../routes/documents.js';
import { temporaryFolder } from '../routes/files.js';

const schema = join(temporaryFolder(), 'routes.xsd');
writeFileSync(schema, XSD);

/** A string is decoded already, whatever it declares. */
const fileOf = (result) =>
  typeof result === 'string' ? result.replace(/^(\ufeff?<\?xml[^>]*) encoding=".*?"/, '$1') : result;
const canonical = (result) =>
  execFileSync('xmllint', ['--nonet', '--c14n', '-'], { input: fileOf(result), stdio: 'pipe' });

testRoutes(
  {
    read: (result) => canonical(result).toString(),
    // xmllint cannot validate a reference to an entity, and takes an empty CDATA section for content.
    isValid: (result) =>
      spawnSync('xmllint', ['--noout', '--schema', schema, '-'], { input: canonical(result) }).status === 0,
  },
  25,
);
