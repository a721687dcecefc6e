import type { Group } from './group.js';

/** The groups for signatures. */
export const SIGNATURES: Readonly<Record<string, Group>> = {
  sign: {
    title: 'Signing with RSA-2048',
    workloads: ['5KB', '1MB'],
    contenders: { signXML: 'signatures/sign', 'xml-crypto': 'signatures/signPeer' },
    ratios: [{ of: 'signXML', to: 'xml-crypto' }],
  },
  verify: {
    title: 'Verifying with RSA-2048',
    workloads: ['5KB', '1MB'],
    contenders: { verifyXML: 'signatures/verify', 'xml-crypto': 'signatures/verifyPeer' },
    ratios: [{ of: 'verifyXML', to: 'xml-crypto' }],
  },
};
