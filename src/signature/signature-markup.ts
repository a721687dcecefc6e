// The fixed parts of a signature, as text. No value here needs escaping: each is a constant, base64, or made of name
// characters, as `idOf` and the options see to. Writing them with a writer, and reading them back to canonicalize them,
// took a third of the time that signing 5 KB needs beside RSA.
import { declarationName } from '../namespaces/bindings.js';
import { CANONICALIZATION_URIS, DIGEST_URIS, DS, ENVELOPED, EXCLUSIVE, SIGNATURE_URIS } from './algorithms.js';
import type { SignSettings } from './sign-options.js';

/** A reference that is to be written. */
export interface NewReference {
  /** `undefined` for the whole document. */
  readonly id: string | undefined;
  readonly type?: string | undefined;
  readonly isEnveloped: boolean;
  readonly inclusivePrefixes: readonly string[];
  readonly digest: Buffer;
}

/**
 * Spells the elements of one signature, in canonical form but for the declarations that they inherit: an empty element
 * has an end tag, a declaration comes first, and attributes are in the order of their names.
 */
export class SignatureMarkup {
  private readonly declaration: string;

  /** `id` is that of the `Signature`, if it needs one. */
  constructor(
    private readonly settings: SignSettings,
    private readonly id: string | undefined,
  ) {
    this.declaration = attribute(declarationName(settings.prefix), DS);
  }

  signature(content: string): string {
    return this.element('Signature', content, this.declaration + attribute('Id', this.id));
  }

  /** A `SignedInfo` as it stands in its signature, and its exclusive form, which is the same wherever that is. */
  signedInfo(references: readonly NewReference[]): { inSignature: string; exclusive: string } {
    const { canonicalization, algorithm } = this.settings;
    const content =
      this.method('CanonicalizationMethod', CANONICALIZATION_URIS[canonicalization]) +
      this.method('SignatureMethod', SIGNATURE_URIS[algorithm]) +
      references.map((reference) => this.reference(reference)).join('');
    return {
      inSignature: this.element('SignedInfo', content),
      exclusive: this.element('SignedInfo', content, this.declaration),
    };
  }

  signatureValue(value: Uint8Array): string {
    return this.element('SignatureValue', Buffer.from(value).toString('base64'));
  }

  /** A `KeyInfo` with the certificates, or nothing if there are none. */
  certificates(id: string | undefined): string {
    const list = this.settings.certificates.map(({ raw }) => this.element('X509Certificate', raw.toString('base64')));
    if (list.length === 0) return '';
    return this.element('KeyInfo', this.element('X509Data', list.join('')), attribute('Id', id));
  }

  private reference({ id, type, isEnveloped, inclusivePrefixes, digest }: NewReference): string {
    const list = `xmlns:ec="${EXCLUSIVE}" PrefixList="${inclusivePrefixes.join(' ')}"`;
    const parameter = inclusivePrefixes.length > 0 ? `<ec:InclusiveNamespaces ${list}></ec:InclusiveNamespaces>` : '';
    const transforms =
      (isEnveloped ? this.method('Transform', ENVELOPED) : '') +
      this.method('Transform', CANONICALIZATION_URIS[this.settings.canonicalization], parameter);
    const content =
      this.element('Transforms', transforms) +
      this.method('DigestMethod', DIGEST_URIS[this.settings.digest]) +
      this.element('DigestValue', digest.toString('base64'));
    const uri = id === undefined ? '' : `#${id}`;
    return this.element('Reference', content, attribute('Type', type) + attribute('URI', uri));
  }

  private method(localName: string, algorithm: string, parameter = ''): string {
    return this.element(localName, parameter, attribute('Algorithm', algorithm));
  }

  private element(localName: string, content: string, attributes = ''): string {
    const { prefix } = this.settings;
    const name = prefix === '' ? localName : `${prefix}:${localName}`;
    return `<${name}${attributes}>${content}</${name}>`;
  }
}

function attribute(name: string, value: string | undefined): string {
  return value === undefined ? '' : ` ${name}="${value}"`;
}
