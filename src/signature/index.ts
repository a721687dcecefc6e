export type { DigestName, SignatureAlgorithm } from './algorithms.js';
export type { CertificateInput } from './keys.js';
export { signXML } from './sign.js';
export type { SignOptions } from './sign-options.js';
export { type VerifiedXML, type VerifyOptions, verifyXML } from './verify.js';
export type { XAdESOptions } from './xades.js';
