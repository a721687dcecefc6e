import { generateKeyPairSync } from 'node:crypto';
import fc from 'fast-check';
import { signXML, verifyXML } from 'xmlwright/signature';

const { privateKey: key, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });

export default {
  'a verified element': {
    losses: 'signatures',
    options: fc.record({
      method: fc.constantFrom('exc-c14n', 'c14n', 'c14n11'),
      where: fc.constantFrom('append', 'prepend'),
    }),
    async give({ bytes }, { method, where }) {
      const signed = await signXML(bytes, { key, canonicalization: method, where });
      return (await verifyXML(signed, { keys: [publicKey] })).element.toString({ method: 'c14n' });
    },
  },
};
