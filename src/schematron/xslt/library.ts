// The functions that XSLT adds to XPath (XSLT 2.0 §16), as far as rule sets use them, and those of a rule set itself.
import type { Decimal } from '../../datatypes/decimal.js';
import { quote } from '../../errors/errors.js';
import type { NavigatorNode } from '../../navigator/node.js';
import type { ExtraFunction, Variable } from '../../xpath/context.js';
import { dynamicError } from '../../xpath/errors.js';
import { FUNCTIONS_NAMESPACE } from '../../xpath/syntax/dialect.js';
import type { Expression } from '../../xpath/syntax/expression.js';
import { parseSequenceType } from '../../xpath/syntax/parser.js';
import { operandOf } from '../../xpath/values/arithmetic.js';
import { toDecimal } from '../../xpath/values/cast.js';
import {
  describe,
  familyOf,
  firstOf,
  type Item,
  isNode,
  isNumeric,
  itemsOf,
  type QName,
  type Value,
} from '../../xpath/values/items.js';
import { inDocumentOrder, rootOf } from '../../xpath/values/nodes.js';
import { doubleOf, stringOf } from '../../xpath/values/text.js';
import { keyOf, type Scope } from '../compile/scope.js';
import type { Evaluation } from '../run/evaluation.js';
import { NodeMap } from '../run/node-map.js';
import type { SourceElement } from '../source/source-element.js';
import type { Documents } from './documents.js';
import { formatNumber } from './format-number.js';
import { Key } from './keys.js';
import { UserFunction } from './user-functions.js';

type Call = (operands: Value[], evaluation: Evaluation, item: Item | undefined) => Value;

const CURRENT: Variable = {
  isFixed: false,
  read({ current }: Evaluation): Value {
    if (current === undefined)
      throw dynamicError('XTDE1360', 'current() has no node in a function', 'Pass it as a parameter.');
    return current;
  },
};

/** The calls whose first operand, if it is a literal, can be followed up when the rules are compiled. */
const NAMES_SOMETHING = /\b(?:key|doc|document|doc-available)\s*\(/;

/** The functions and keys of one rule set. */
export class Library {
  private readonly functions = new Map<string, UserFunction>();
  private readonly keys = new Map<string, Key>();
  /** What is left to compile once everything is declared. */
  private readonly definitions: (() => void)[] = [];

  /** `scope` is that of the rule set's top level. */
  constructor(
    private readonly scope: Scope,
    private readonly documents: Documents,
  ) {}

  declareFunction(source: SourceElement): void {
    const declared = new UserFunction(source, this.scope);
    const key = `${keyOf(this.scope.nameOf(source))}#${declared.parameters.length}`;
    if (this.functions.has(key)) {
      throw source.fault(`The function ${quote(source.required('name'))} is defined twice`, 'Remove one.');
    }
    this.functions.set(key, declared);
    this.definitions.push(() => declared.define());
  }

  declareKey(source: SourceElement, rule?: SourceElement): void {
    const name = keyOf(this.scope.nameOf(source));
    const key = this.keys.get(name) ?? new Key(name, this.scope);
    this.keys.set(name, key);
    this.definitions.push(() => key.define(source, rule));
  }

  defineAll(): void {
    for (const define of this.definitions) define();
  }

  /** Notes the documents that an expression names, and refuses a key that there is not. */
  inspect(source: SourceElement, expression: Expression, text: string): void {
    if (!NAMES_SOMETHING.test(text)) return;
    for (const { name, operands } of callsIn(expression)) {
      const [first] = operands;
      if (name.namespaceURI !== FUNCTIONS_NAMESPACE || first?.kind !== 'literal' || typeof first.value !== 'string')
        continue;
      if (/^doc(?:ument|-available)?$/.test(name.localName)) this.documents.expect(source.file, first.value);
      else if (name.localName === 'key' && !this.keyNamed(source, first.value)) {
        throw source.fault(`There is no key ${quote(first.value)}`, 'Define it by xsl:key.', { xpathCode: 'XTDE1260' });
      }
    }
  }

  find(source: SourceElement, name: QName, arity: number): ExtraFunction | Variable | undefined {
    if (name.namespaceURI !== FUNCTIONS_NAMESPACE) return this.functions.get(`${keyOf(name)}#${arity}`);
    const { version } = this.scope.binding;
    const open = (item: Item, evaluation: Evaluation): NavigatorNode =>
      this.documents.open(source.file, stringOf(item, version), evaluation);
    switch (`${name.localName}#${arity}`) {
      case 'current#0':
        return CURRENT;
      case 'generate-id#0':
        return this.function([], (_, evaluation, item) => generateId(contextNode(item), evaluation), 'item');
      case 'generate-id#1':
        return this.function(['node()?'], ([node], evaluation) =>
          generateId(firstOf(node) as NavigatorNode, evaluation),
        );
      case 'key#2':
      case 'key#3': {
        const call: Call = ([keyName, values, top], evaluation, item) => {
          const key = this.keyNamed(source, firstOf(keyName) as string);
          if (!key)
            throw dynamicError('XTDE1260', `There is no key ${quote(firstOf(keyName))}`, 'Define it by xsl:key.');
          return key.find(values, top ? (firstOf(top) as NavigatorNode) : rootOf(contextNode(item)), evaluation);
        };
        return this.function(
          ['xs:string', 'item()*', 'node()'].slice(0, arity),
          call,
          arity === 2 ? 'document' : 'arguments',
        );
      }
      case 'document#1':
        return this.function(['item()*'], ([uris], evaluation) =>
          inDocumentOrder(itemsOf(uris).map((uri) => open(uri, evaluation))),
        );
      case 'doc#1':
        return this.function(['xs:string?'], ([uri], evaluation) => itemsOf(uri).map((each) => open(each, evaluation)));
      case 'doc-available#1':
        return this.function(['xs:string?'], ([uri], evaluation) =>
          itemsOf(uri).some((each) => this.documents.find(source.file, stringOf(each, version), evaluation)),
        );
      case 'format-number#2':
        return this.function(
          [version === '1.0' ? 'xs:double?' : 'xs:anyAtomicType?', 'xs:string'],
          ([value, picture]) => formatNumber(numberIn(firstOf(value) ?? NaN), firstOf(picture) as string, version),
        );
      // Saxon joins any atomic values (Functions 3.1 §5.4.2), and XRechnung 2 checks an IBAN by joining integers.
      case 'string-join#2':
        return this.function(['xs:anyAtomicType*', 'xs:string'], ([parts, separator]) =>
          itemsOf(parts)
            .map((part) => stringOf(part, version))
            .join(firstOf(separator) as string),
        );
      default:
        return undefined;
    }
  }

  private function(types: readonly string[], call: Call, reads: ExtraFunction['reads'] = 'arguments'): ExtraFunction {
    const dialect = { version: '2.0', strictNames: true, namespaces: new Map() } as const;
    return { parameters: types.map((type) => parseSequenceType(type, dialect)), reads, call };
  }

  private keyNamed(source: SourceElement, name: string): Key | undefined {
    const resolved = this.scope.resolve(source, name);
    return resolved && this.keys.get(keyOf(resolved));
  }
}

function numberIn(item: Item): Decimal | number {
  const number = operandOf(item);
  if (!isNumeric(number)) throw dynamicError('XPTY0004', `format-number takes a number, not ${describe(number)}`);
  return /^(?:decimal|integer)$/.test(familyOf(number)) ? toDecimal(number) : doubleOf(number);
}

function contextNode(item: Item | undefined): NavigatorNode {
  if (item !== undefined && isNode(item)) return item;
  throw dynamicError(item === undefined ? 'XPDY0002' : 'XPTY0004', 'key and generate-id need a node as their context');
}

function generateId(node: NavigatorNode | undefined, evaluation: Evaluation): string {
  if (node === undefined) return '';
  const made = evaluation.kept(generateId, () => ({ ids: new NodeMap<string>(), count: 0 }));
  return made.ids.get(node) ?? made.ids.set(node, `id${++made.count}`);
}

function callsIn(expression: Expression): Expression<'call'>[] {
  const parts: object[] = [expression];
  for (const part of parts) {
    for (const member of Object.values(part)) if (typeof member === 'object' && member !== null) parts.push(member);
  }
  return parts.filter((part): part is Expression<'call'> => 'kind' in part && part.kind === 'call');
}
