import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SIGNATURE } from '../signature/support.js';
import { party } from '../support/certificates.js';
import { inEmptyFolder } from '../support/programs.js';
import { run } from './run.js';

const [ada, bob] = [party('ada', 'P-256'), party('bob', 'P-256')];
const FILES = { 'ada.key': ada.key, 'ada.pem': ada.certificate, 'bob.pem': bob.certificate };
const ORDER = `<order xmlns="urn:shop">\r\n<line Id='l'>é</line></order>`;

const withKeys = (use) =>
  inEmptyFolder((folder) => {
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
    use((line, input = ORDER) => run(line, input, folder));
  });

test('sign adds a signature, and verify prints what it signed', () =>
  withKeys((command) => {
    const flags = '--ns s=urn:shop --path /s:order/s:line';
    const signed = command(
      `sign --key ada.key --certificate ada.pem --xades --where after --algorithm ecdsa-sha1 ${flags}`,
    ).stdout;
    expect(signed.replace(SIGNATURE, '§')).toBe(ORDER.replace('</line>', '$&§'));
    expect(command(`verify --key bob.pem --key ada.pem --allow-sha1 ${flags}`, signed)).toMatchObject({
      status: 0,
      stdout: '<line xmlns="urn:shop" Id="l">é</line>\n',
    });
    expect(command(`verify --key ada.pem ${flags}`, signed)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^<stdin>:2:22: .*SHA-1.*--allow-sha1/),
    });
  }));

test.each([
  ['sign', 2, /needs one --key/],
  ['sign --key ada.key --algorithm md5', 2, /--algorithm takes one of rsa-sha1/],
  ['sign --key none.key', 1, /none.key: no such file/],
  ['sign --key ada.key --certificate bob.pem', 1, /another key/],
  ['sign --key ada.pem', 1, /ada.pem: This is not a private key/],
  ['sign --key ada.key --certificate ada.key', 1, /ada.key: This is not a certificate/],
  ['verify --key ada.pem --key ada.key', 1, /ada.key: This is not a certificate or a public key/],
  ['verify', 2, /needs --key/],
  ['verify --key ada.pem', 1, /has no signature/],
])('%s is refused', (line, status, message) =>
  withKeys((command) =>
    expect(command(line)).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) }),
  ),
);
