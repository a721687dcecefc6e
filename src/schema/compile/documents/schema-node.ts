import type { Declarations, Lines } from '../../../contracts/internal-cursor.js';
import type { ValueContext } from '../../../datatypes/simple-type.js';
import { quote, XMLError } from '../../../errors/errors.js';
import { XML_NAMESPACE } from '../../../namespaces/bindings.js';
import { uriInForce } from '../../../namespaces/uri-in-force.js';
import type { SchemaDocument } from '../../model/components.js';
import type { ComponentName } from '../../model/name-map.js';

/** A document as it counts for one namespace. One without a target namespace is read for each that includes it. */
export interface DocumentUse {
  readonly document: SchemaDocument;
  /** The namespace of its components. */
  readonly namespace: string;
  /** The attributes of its `xs:schema`. */
  readonly defaults: SchemaNode['attributes'];
  /** The namespaces that it imports. */
  readonly imports: Set<string>;
}

/** The namespaces at an element of a schema document. */
export class SchemaScope implements ValueContext {
  constructor(readonly declarations: Declarations | undefined) {}

  uriOf(prefix: string): string | undefined {
    if (prefix === 'xml') return XML_NAMESPACE;
    const uri = uriInForce(this.declarations, prefix);
    return prefix === '' ? uri : uri || undefined;
  }
}

/** An element of a schema document that the schema for schemas allows. */
export class SchemaNode {
  /** Without annotations. */
  readonly children: SchemaNode[] = [];
  /** The text of its `xs:documentation` elements, if that was asked for. */
  documentation = '';

  constructor(
    /** Its local name. */
    readonly name: string,
    /** Those in no namespace, without spare blanks where their type collapses them. */
    readonly attributes: Readonly<Record<string, string | undefined>>,
    readonly scope: SchemaScope,
    readonly use: DocumentUse,
    private readonly lines: Lines,
    private readonly position: number,
  ) {}

  /** The first child with this name. */
  child(name: string): SchemaNode | undefined {
    for (const child of this.children) if (child.name === name) return child;
    return undefined;
  }

  /** Whether a boolean attribute is there and true. */
  flag(attribute: string): boolean {
    const value = this.attributes[attribute];
    return value === 'true' || value === '1';
  }

  /** The name of the component that it defines. */
  componentName(): ComponentName {
    return { namespaceURI: this.use.namespace, localName: this.attributes.name as string };
  }

  /** The name of a local element or attribute, which has a namespace only if it is qualified (Part 1 §3.3.2). */
  localComponentName(): ComponentName {
    const { elementFormDefault, attributeFormDefault } = this.use.defaults;
    const form = this.attributes.form ?? (this.name === 'element' ? elementFormDefault : attributeFormDefault);
    return { namespaceURI: form === 'qualified' ? this.use.namespace : '', localName: this.attributes.name as string };
  }

  /** What a qualified name in one of its attributes refers to. */
  resolve(qualifiedName: string): ComponentName {
    const colon = qualifiedName.indexOf(':');
    const prefix = colon < 0 ? '' : qualifiedName.slice(0, colon);
    const uri = this.scope.uriOf(prefix);
    if (uri === undefined) {
      throw this.fault(`The prefix of ${quote(qualifiedName)} is not declared`, `Declare it with xmlns:${prefix}.`);
    }
    // A document without a target namespace takes that of the one that includes it, in its references too (§4.2.1).
    const takesNamespace = uri === '' && this.use.document.targetNamespace === '';
    return { namespaceURI: takesNamespace ? this.use.namespace : uri, localName: qualifiedName.slice(colon + 1) };
  }

  /** Throws if it has one of `attributes`, which do not go with `other`. */
  refuse(attributes: readonly string[], other: string): void {
    const found = attributes.find((attribute) => this.attributes[attribute] !== undefined);
    if (found === undefined) return;
    throw this.fault(`This xs:${this.name} has both the attribute ${found} and ${other}`, 'Remove one of them.');
  }

  /** The error for a fault at this element. */
  fault(problem: string, advice: string): XMLError {
    return this.locate(new XMLError('invalid-schema', problem, advice));
  }

  /** Its line and document, for a message about another element. */
  describePlace(): string {
    const { location } = this.use.document;
    return `line ${this.lines.locate(this.position).line}${location === undefined ? '' : ` of ${location}`}`;
  }

  /** `error` with the place of this element. */
  locate(error: XMLError): XMLError {
    const { line, column } = this.lines.locate(this.position);
    return error.at({ line, column, source: this.use.document.location });
  }
}
