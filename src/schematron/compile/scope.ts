import { XSD_NAMESPACE } from '../../datatypes/simple-type.js';
import { quote, XMLError } from '../../errors/errors.js';
import { isQualifiedName } from '../../syntax/names.js';
import { type Compiled, compile } from '../../xpath/compile.js';
import type { ExtraFunction, StaticContext, Variable } from '../../xpath/context.js';
import type { Dialect } from '../../xpath/syntax/dialect.js';
import type { Expression, SequenceType } from '../../xpath/syntax/expression.js';
import { parseExpression, parseSequenceType } from '../../xpath/syntax/parser.js';
import type { QName, Value } from '../../xpath/values/items.js';
import type { Budget } from '../limits.js';
import { type Evaluation, LazyValue } from '../run/evaluation.js';
import { type SourceElement, XSLT_NAMESPACE } from '../source/source-element.js';

/** What all expressions of one rule set share. */
export interface QueryBinding {
  readonly version: Dialect['version'];
  /** What its `ns` elements bind. */
  readonly namespaces: ReadonlyMap<string, string>;
  readonly budget: Budget;
  /** A function beyond XPath's own, as the expressions in `source` call it. */
  functionFor(source: SourceElement, name: QName, arity: number): ExtraFunction | Variable | undefined;
  /** Is shown each expression before it is compiled. */
  inspect(source: SourceElement, expression: Expression, text: string): void;
}

/** Rule sets count on the prefixes of the stylesheet that other processors make of them, as CMS's QRDA I does. */
const STYLESHEET_PREFIXES: ReadonlyMap<string, string> = new Map([
  ['xsl', XSLT_NAMESPACE],
  ['xsd', XSD_NAMESPACE],
]);

/** The one string for an expanded name. */
export function keyOf({ namespaceURI, localName }: Omit<QName, 'prefix'>): string {
  return namespaceURI === '' ? localName : `{${namespaceURI}}${localName}`;
}

/** The place of an expression in a rule set: the variables that it sees, and how it is compiled. */
export class Scope {
  /** `localCount` is the number of local variables, and so the number that the next one gets. */
  constructor(
    readonly binding: QueryBinding,
    private readonly findGlobal: (key: string) => Variable | undefined,
    private readonly local?: { readonly key: string; readonly variable: Variable; readonly outer: Scope },
    readonly localCount = 0,
  ) {}

  /** This scope and one more local variable: the one that `source` declares. */
  withLocal(source: SourceElement): Scope {
    const number = this.localCount;
    const read = (evaluation: Evaluation): Value => {
      const bound = evaluation.variables[number];
      return bound instanceof LazyValue ? bound.read(evaluation) : bound;
    };
    const local = { key: keyOf(this.nameOf(source)), variable: { read, isFixed: false }, outer: this };
    return new Scope(this.binding, this.findGlobal, local, number + 1);
  }

  /** The attribute `name` of a declaration. */
  nameOf(source: SourceElement): QName {
    const name = source.required('name');
    const resolved = this.resolve(source, name);
    if (resolved) return resolved;
    throw source.fault(
      `${source.name} cannot have the name ${quote(name)}`,
      'Give a name whose prefix, if any, is bound.',
    );
  }

  /** A qualified name as it stands in `source`, or `undefined` if it is none or its prefix is unbound. */
  resolve(source: SourceElement, name: string): QName | undefined {
    const colon = name.indexOf(':');
    const prefix = name.slice(0, Math.max(colon, 0));
    const namespaceURI = prefix === '' ? '' : this.namespaceAt(source, prefix);
    if (namespaceURI === undefined || !isQualifiedName(name)) return undefined;
    return { namespaceURI, prefix, localName: name.slice(colon + 1) };
  }

  /** The expression in an attribute of `source`, which must have it. */
  expression(source: SourceElement, attribute: string): Compiled {
    return this.compile(source, attribute, this.parse(source, attribute));
  }

  parse(source: SourceElement, attribute: string): Expression {
    const text = source.required(attribute);
    this.binding.budget.spend('characters', text.length, source);
    const expression = located(source, attribute, () => parseExpression(text, this.contextAt(source)));
    this.binding.inspect(source, expression, text);
    return expression;
  }

  /** Compiles what `parse` gave for that attribute, or a part of it. */
  compile(source: SourceElement, attribute: string, expression: Expression): Compiled {
    return located(source, attribute, () => compile(expression, this.contextAt(source), source.required(attribute)));
  }

  /** The type in the attribute `as`, if there is one. */
  typeOf(source: SourceElement): SequenceType | undefined {
    const text = source.token('as');
    return text === undefined ? text : located(source, 'as', () => parseSequenceType(text, this.contextAt(source)));
  }

  private contextAt(source: SourceElement): StaticContext {
    return {
      version: this.binding.version,
      strictNames: true,
      isRepeated: true,
      namespaces: { get: (prefix) => this.namespaceAt(source, prefix) },
      baseURI: baseURIOf(source.file.location),
      variable: (name) => this.find(keyOf(name)),
      function: (name, arity) => this.binding.functionFor(source, name, arity),
    };
  }

  /** Schematron binds prefixes by `ns`, and XSLT by `xmlns`. Real rule sets count on each in the other's place. */
  private namespaceAt(source: SourceElement, prefix: string): string | undefined {
    const byNs = this.binding.namespaces.get(prefix);
    if (prefix === '' || (byNs !== undefined && !source.name?.startsWith('xsl:'))) return byNs;
    return source.element.getNamespaceURI(prefix) ?? byNs ?? STYLESHEET_PREFIXES.get(prefix);
  }

  private find(key: string): Variable | undefined {
    for (let { local } = this; local; local = local.outer.local) if (local.key === key) return local.variable;
    return this.findGlobal(key);
  }
}

/** `resolve-uri` needs an absolute base, which a path is not. */
function baseURIOf(location = ''): string {
  return /^[a-z][a-z0-9+.-]+:/i.test(location) ? location : `file:///${encodeURI(location.replace(/^\//, ''))}`;
}

/** Runs a part of the XPath compiler, whose faults are then those of the rule file. */
function located<Result>(source: SourceElement, attribute: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof XMLError) || error.code === 'invalid-schema') throw error;
    const id = source.token('id') ?? source.token('name');
    const problem = `In the ${attribute} of ${source.name}${id ? ` ${quote(id)}` : ''}: ${error.problem}`;
    const details = { ...source.place, xpathCode: error.xpathCode, cause: error };
    const code = error.code === 'limit-exceeded' ? error.code : 'invalid-schema';
    throw new XMLError(code, problem, adviceFor(error), details);
  }
}

/** XPath's advice, unless that is to set an option of `compileXPath`, which a rule file does in its own way. */
function adviceFor({ advice, xpathCode }: XMLError): string {
  if (xpathCode === 'XPST0081') return 'Bind it by an ns element.';
  return advice.replace("the option version to '2.0'", 'queryBinding to xslt2');
}
