import { itemsOf } from '../../datatypes/white-space.js';
import { quote } from '../../errors/errors.js';
import type {
  ComplexType,
  Derivation,
  Description,
  Particle,
  SchemaAttribute,
  SchemaElement,
  SchemaType,
} from '../model/components.js';
import { NO_DERIVATIONS } from '../model/derivation.js';
import { Definitions } from './definitions.js';
import type { DocumentSet } from './documents/document-set.js';
import type { SchemaNode } from './documents/schema-node.js';
import { Budget, checkLimit } from './limits.js';
import type { Warnings } from './warnings.js';

/** A component that the compiler is still filling in. */
export type Mutable<Component> = { -readonly [Key in keyof Component]: Component[Key] };

interface Built {
  /** `undefined` while it is being built. */
  component: unknown;
  /** How deep the definitions inside it nest. */
  height: number;
}

/**
 * What the builders of components share. A definition is built when it is first referred to. Only the types of
 * elements wait, since only through them may a schema refer to itself; so every circle met here is a fault.
 */
export class Compilation {
  readonly budget = new Budget();
  readonly definitions: Definitions;
  readonly warnings: Warnings;
  /** All element declarations, each after the head of its substitution group. */
  readonly elements = new Map<Mutable<SchemaElement>, SchemaNode>();
  /** All complex types, for the checks that need the types of elements. */
  readonly complexTypes = new Map<ComplexType, SchemaNode>();
  /** Where each particle is written. */
  readonly particleNodes = new Map<Particle, SchemaNode>();
  readonly descriptions: Map<SchemaElement | SchemaAttribute | SchemaType, Description> | undefined;
  private readonly built = new Map<SchemaNode, Built>();
  private depth = 0;
  /** The greatest depth that the definition being built has reached. */
  private deepest = 0;

  constructor(documents: DocumentSet) {
    this.definitions = new Definitions(documents, this.budget);
    this.warnings = documents.warnings;
    this.descriptions = documents.describes ? new Map() : undefined;
  }

  /** The component of `node`, which `build` makes once. This is the compiler's only recursion, and it is bounded. */
  define<Component>(node: SchemaNode, build: (compilation: Compilation, node: SchemaNode) => Component): Component {
    let built = this.built.get(node);
    if (built === undefined) {
      built = { component: undefined, height: 0 };
      this.built.set(node, built);
      const outerDeepest = this.deepest;
      this.deepest = ++this.depth;
      checkLimit('depth', this.depth, node);
      built.component = build(this, node);
      built.height = this.deepest - --this.depth;
      this.deepest = outerDeepest;
    } else if (built.component === undefined) {
      const problem = `The xs:${node.name} ${quote(node.attributes.name)} is defined in terms of itself`;
      throw node.fault(problem, 'Break the circle: only the type of an element can lead back to where it began.');
    }
    this.deepest = Math.max(this.deepest, this.depth + built.height);
    checkLimit('depth', this.deepest, node);
    return built.component as Component;
  }

  /** Notes where `component` is defined, if that was asked for, and returns it. */
  describe<Component extends SchemaElement | SchemaAttribute | SchemaType>(
    component: Component,
    { use, documentation }: SchemaNode,
  ): Component {
    this.descriptions?.set(component, { document: use.document, documentation });
    return component;
  }
}

/** The `block` or `final` of a definition, or else the default of its document. */
export function derivationsOf(node: SchemaNode, attribute: 'block' | 'final'): ReadonlySet<Derivation> {
  const { blockDefault, finalDefault } = node.use.defaults;
  const value = node.attributes[attribute] ?? (attribute === 'block' ? blockDefault : finalDefault);
  if (!value) return NO_DERIVATIONS;
  return new Set(itemsOf(value === '#all' ? 'extension restriction substitution list union' : value) as Derivation[]);
}

/** A type as a message has it. */
export function describeType({ localName }: SchemaType): string {
  return localName === undefined ? 'an anonymous type' : `the type ${quote(localName)}`;
}
