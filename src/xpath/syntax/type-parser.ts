// The part of the grammar that has no expressions in it: names, node tests and types.
import { builtInType } from '../../datatypes/built-in-types.js';
import { XSD_NAMESPACE } from '../../datatypes/simple-type.js';
import { intern } from '../../engine/strings.js';
import { quote } from '../../errors/errors.js';
import type { NodeKind } from '../../navigator/node.js';
import { trimSpace } from '../../syntax/characters.js';
import { isNCName } from '../../syntax/names.js';
import type { QName } from '../values/items.js';
import { spellName } from '../values/text.js';
import { isAbstractType, isAtomicType, type TypeName } from '../values/types.js';
import { type Dialect, namespaceOf } from './dialect.js';
import { ANY_NODE, type NodeTest, type SequenceType } from './expression.js';
import type { Scanner } from './scanner.js';

const KINDS: ReadonlyMap<string, NodeKind | undefined> = new Map([
  ['node', undefined],
  ['text', 'text'],
  ['comment', 'comment'],
  ['processing-instruction', 'processingInstruction'],
  ['document-node', 'document'],
  ['element', 'element'],
  ['attribute', 'attribute'],
  ['schema-element', 'element'],
  ['schema-attribute', 'attribute'],
]);

/** The types that an element and an attribute have without a schema, with their bases (Data Model §3.3.1). */
const NODE_TYPES = {
  element: ['untyped', 'anyType'],
  attribute: ['untypedAtomic', 'anyAtomicType', 'anySimpleType', 'anyType'],
};

/** Reads names, node tests and types from a scanner. */
export class TypeParser {
  constructor(
    private readonly scanner: Scanner,
    private readonly dialect: Dialect,
  ) {}

  /** A name, which without a prefix is in `defaultNamespace`. */
  name(defaultNamespace: string): QName {
    const { scanner } = this;
    const { token } = scanner;
    if (scanner.kind !== 'name' || token.includes('*')) scanner.unexpected('a name');
    const colon = token.indexOf(':');
    const prefix = colon < 0 ? '' : token.slice(0, colon);
    const namespaceURI = colon < 0 ? defaultNamespace : this.bound(prefix);
    scanner.advance();
    return { namespaceURI, localName: token.slice(colon + 1), prefix };
  }

  /** Whether a kind test starts here. */
  isAtKindTest(): boolean {
    return KINDS.has(this.scanner.token) && this.scanner.isBefore('(');
  }

  /** A name test for nodes of this kind, or a kind test. */
  nodeTest(kind: NodeKind): NodeTest {
    return this.isAtKindTest() ? this.kindTest() : this.nameTest(kind);
  }

  sequenceType(): SequenceType {
    const { scanner } = this;
    const { start, token } = scanner;
    let item: SequenceType['item'] = 'item';
    if (this.isAtKindTest()) item = this.kindTest();
    else if ((token === 'item' || token === 'empty-sequence') && scanner.isBefore('(')) {
      scanner.advance();
      scanner.expect('(');
      scanner.expect(')');
      if (token !== 'item') return { item, min: 0, max: 0, text: 'empty-sequence()' };
    } else item = this.atomicType();
    const sign = scanner.token;
    const min = sign === '?' || sign === '*' ? 0 : 1;
    const max = sign === '+' || sign === '*' ? Infinity : 1;
    if (min !== max) scanner.advance();
    return { item, min, max, text: trimSpace(scanner.text.slice(start, scanner.start)) };
  }

  /** The type after `cast as`. */
  castType(): TypeName {
    const { start } = this.scanner;
    const type = this.atomicType();
    if (isAbstractType(type)) this.scanner.defer('XPST0080', `casts to the abstract type xs:${type}`, '', start);
    return type;
  }

  private atomicType(): TypeName {
    const { scanner } = this;
    const { start } = scanner;
    const name = this.name(this.dialect.namespaces.get('') ?? '');
    if (scanner.token === '(') scanner.fail('XPST0003', `has ${name.localName}() where a type should be`, '', start);
    if (name.namespaceURI === XSD_NAMESPACE && isAtomicType(name.localName)) return intern(name.localName);
    const advice = 'Use an atomic type of XML Schema, such as xs:integer.';
    scanner.defer('XPST0051', `has the unknown type ${spellName(name)}`, advice, start);
    return 'string';
  }

  private bound(prefix: string): string {
    const uri = namespaceOf(prefix, this.dialect);
    const advice = 'Give its URI in the option namespaces.';
    if (uri === undefined) this.scanner.defer('XPST0081', `has the unbound prefix ${quote(prefix)}`, advice);
    return uri ?? '';
  }

  private nameTest(kind: NodeKind): NodeTest {
    const { scanner, dialect } = this;
    const { token } = scanner;
    if (scanner.kind !== 'name' || token === '*:*') scanner.unexpected('a name or a test such as text()');
    const colon = token.indexOf(':');
    const localName = token.endsWith('*') ? undefined : intern(token.slice(colon + 1));
    const prefix = colon < 0 ? '' : token.slice(0, colon);
    let uri: string | undefined;
    if (token[0] === '*') uri = undefined;
    else if (prefix === '' && kind !== 'element') uri = '';
    else if (!dialect.strictNames) uri = dialect.namespaces.get(prefix);
    else uri = prefix === '' ? (dialect.namespaces.get('') ?? '') : this.bound(prefix);
    scanner.advance();
    const written = uri === undefined && token[0] !== '*' ? intern(prefix) : undefined;
    return { kind, namespaceURI: uri && intern(uri), localName, prefix: written, root: undefined };
  }

  private kindTest(): NodeTest {
    const { scanner } = this;
    const { start } = scanner;
    const word = scanner.advance();
    const kind = KINDS.get(word);
    scanner.expect('(');
    if (word.startsWith('schema-')) {
      const name = spellName(this.name(''));
      scanner.defer(
        'XPST0008',
        `asks for the declaration of ${name}, but has no schema`,
        `Use ${kind}(${name}).`,
        start,
      );
    }
    let test: NodeTest = { ...ANY_NODE, kind };
    if (!word.startsWith('schema-') && scanner.token !== ')') {
      if (kind === 'element' || kind === 'attribute') test = this.typedNameTest(kind);
      else if (kind === 'processingInstruction') test = { ...test, localName: this.target() };
      else if (kind === 'document' && KINDS.get(scanner.token) === 'element') test = { ...test, root: this.kindTest() };
    }
    scanner.expect(')');
    return test;
  }

  private typedNameTest(kind: 'element' | 'attribute'): NodeTest {
    const { scanner } = this;
    if (scanner.token.length > 1 && scanner.token.includes('*')) scanner.unexpected('a name or "*"');
    const test = this.nameTest(kind);
    if (!scanner.skip(',')) return test;
    const { start } = scanner;
    const type = this.name(this.dialect.namespaces.get('') ?? '');
    const { localName } = type;
    const isKnown = NODE_TYPES.element.includes(localName) || isAtomicType(localName) || builtInType(localName);
    if (type.namespaceURI !== XSD_NAMESPACE || !isKnown) {
      scanner.defer('XPST0008', `has the unknown type ${spellName(type)}`, '', start);
    }
    if (kind === 'element') scanner.skip('?');
    return NODE_TYPES[kind].includes(localName) ? test : { ...test, kind: 'none' };
  }

  private target(): string {
    const { scanner } = this;
    const { start } = scanner;
    if (scanner.kind !== 'string') return isNCName(scanner.token) ? scanner.advance() : scanner.unexpected('a target');
    const target = trimSpace(scanner.readString());
    if (isNCName(target) || this.dialect.version === '1.0') return target;
    return scanner.fail('XPTY0004', `has the target ${quote(target)}, which is no name`, '', start);
  }
}
