import { compilePath, toPathNamespaces } from '../../path/path.js';
import { defineCommand, type Flags } from '../command.js';
import { forEachFile } from '../input-files.js';
import { readKeyFiles } from '../key-files.js';
import { INPUT_FLAGS, NS_FLAG, namespacesOf } from '../reading-flags.js';
import { print } from '../standard-streams.js';

const flags = {
  key: { value: 'PEM', repeats: true, help: 'the file of a certificate or public key whose signature counts' },
  path: { value: 'PATH', repeats: true, help: 'the element that must be signed, instead of the root' },
  'allow-sha1': { help: 'accept SHA-1' },
  ...NS_FLAG,
  'input-encoding': INPUT_FLAGS['input-encoding'],
} as const satisfies Flags;

/** `xmlwright verify`. */
export const verify = defineCommand({
  operands: '[file]',
  summary: 'tests that a trusted key signed an element, and prints that element as it was signed.',
  flags,
  prepare(values, files) {
    const [path = '/*', ...more] = values.path ?? [];
    if (!values.key) throw new Error('verify needs --key: the certificate or public key that you trust.');
    if (files.length > 1 || more.length > 0)
      throw new Error(`verify takes one ${more.length > 0 ? '--path' : 'file'}.`);
    const namespaces = namespacesOf(values);
    compilePath(path, toPathNamespaces(namespaces));
    return forEachFile({ files, flags, values, output: 'prints' }, async (file) => {
      const { verifyXML } = await import('../../signature/index.js');
      const { toSigners } = await import('../../signature/keys.js');
      const keys = await readKeyFiles(values.key, toSigners, 'a certificate or a public key');
      const options = {
        keys,
        path,
        namespaces,
        allowSHA1: values['allow-sha1'],
        encoding: file.readerOptions.encoding,
      };
      const { element } = await verifyXML(await file.bytes(), options);
      await print(`${element.toString({ method: 'c14n' })}\n`);
    });
  },
});
