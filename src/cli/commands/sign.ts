import { compilePath, toPathNamespaces } from '../../path/path.js';
import { CANONICALIZATION_URIS, SIGNATURE_URIS } from '../../signature/algorithms.js';
import type { SignOptions } from '../../signature/index.js';
import { defineCommand, type Flags } from '../command.js';
import { forEachFile } from '../input-files.js';
import { readKeyFiles } from '../key-files.js';
import { INPUT_FLAGS, NS_FLAG, namespacesOf } from '../reading-flags.js';
import { print } from '../standard-streams.js';

const flags = {
  key: { value: 'PEM', repeats: true, help: 'the file of the private key' },
  certificate: { value: 'PEM', repeats: true, help: 'the file of its certificate, or of a chain that starts with it' },
  path: { value: 'PATH', repeats: true, help: 'sign this element, instead of the whole document' },
  at: { value: 'PATH', help: 'put the signature at this element, instead of the first signed one' },
  where: { value: 'W', help: 'append (the default), prepend, before or after' },
  enveloped: { help: 'name the enveloped-signature transform, even where it is not needed' },
  algorithm: { value: 'A', help: 'such as rsa-sha512, rsa-pss-sha256 or ecdsa-sha384' },
  canonicalization: { value: 'C', help: 'exc-c14n (the default), c14n or c14n11' },
  xades: { help: 'add the signed properties of XAdES-BES' },
  ...NS_FLAG,
  'input-encoding': INPUT_FLAGS['input-encoding'],
} as const satisfies Flags;

/** `xmlwright sign`. */
export const sign = defineCommand({
  operands: '[file]',
  summary: 'prints a document with an XML signature added, and nothing else changed.',
  flags,
  prepare(values, files) {
    const { path: paths, at, enveloped, xades } = values;
    if (values.key?.length !== 1) throw new Error('sign needs one --key.');
    if (files.length > 1) throw new Error('sign takes one file.');
    if (xades && !values.certificate) throw new Error('--xades needs --certificate.');
    const namespaces = namespacesOf(values);
    for (const path of [paths ?? [], at ?? []].flat()) compilePath(path, toPathNamespaces(namespaces));
    const choices = {
      where: chosen('where', values.where, ['append', 'prepend', 'before', 'after']),
      algorithm: chosen('algorithm', values.algorithm, Object.keys(SIGNATURE_URIS)),
      canonicalization: chosen('canonicalization', values.canonicalization, Object.keys(CANONICALIZATION_URIS)),
    } as Pick<SignOptions, 'where' | 'algorithm' | 'canonicalization'>;
    return forEachFile({ files, flags, values, output: 'prints' }, async (file) => {
      const { signXML } = await import('../../signature/index.js');
      const { toCertificates, toPrivateKey } = await import('../../signature/keys.js');
      const [key] = await readKeyFiles(values.key, toPrivateKey, 'a private key without a passphrase');
      const certificate = await readKeyFiles(values.certificate, toCertificates, 'a certificate');
      const { encoding } = file.readerOptions;
      const options = { key, certificate, paths, at, namespaces, enveloped, xades, encoding, ...choices };
      await print(await signXML(await file.bytes(), options));
    });
  },
});

function chosen(flag: string, value: string | undefined, names: readonly string[]): string | undefined {
  if (value === undefined || names.includes(value)) return value;
  throw new Error(`--${flag} takes one of ${names.join(', ')}, not "${value}".`);
}
