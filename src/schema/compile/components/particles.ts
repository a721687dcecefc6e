// From model groups and what they hold to particles (XML Schema Part 1 §3.7 to §3.9), with the elements among them.
import { intern } from '../../../engine/strings.js';
import { anyType } from '../../model/any-type.js';
import type { ModelGroup, Particle, SchemaElement } from '../../model/components.js';
import type { ComponentName } from '../../model/name-map.js';
import { type Compilation, derivationsOf } from '../compilation.js';
import { needsLaterVersion } from '../documents/later-version.js';
import type { SchemaNode } from '../documents/schema-node.js';
import { wildcardOf } from './wildcards.js';

const NOT_WITH_REF = ['name', 'type', 'nillable', 'default', 'fixed', 'form', 'block'];
const NONE: readonly never[] = [];

/** The particle of an `xs:element`, `xs:any`, `xs:group` or model group, or `undefined` if it cannot occur. */
export function particleOf(compilation: Compilation, node: SchemaNode): Particle | undefined {
  const { minOccurs = '1', maxOccurs = '1', ref } = node.attributes;
  const min = countOf(minOccurs);
  const max = maxOccurs === 'unbounded' ? Infinity : countOf(maxOccurs);
  if (min > max) {
    const problem = `minOccurs is ${minOccurs}, which is more than the maxOccurs of ${maxOccurs}`;
    throw node.fault(problem, 'Lower the one or raise the other: each is 1 if it is left out.');
  }
  const term = termOf(compilation, node);
  if (term.kind === 'all' && max !== 1) {
    throw node.fault(`An xs:all cannot have a maxOccurs of ${maxOccurs}`, 'Remove it, or repeat an xs:choice.');
  }
  if (max === 0) return undefined;
  const particle = { min, max, term, documentation: ref === undefined ? '' : node.documentation };
  compilation.particleNodes.set(particle, node);
  return particle;
}

/** What a top-level `xs:group` holds. */
export function namedGroup(compilation: Compilation, node: SchemaNode): ModelGroup {
  return compilation.define(node, () => buildGroup(compilation, node.children[0]));
}

/** The declaration that a top-level `xs:element` makes. */
export function globalElement(compilation: Compilation, node: SchemaNode): SchemaElement {
  return compilation.define(node, buildGlobalElement);
}

/** A count too large for a number stays finite, and so below `unbounded`. */
function countOf(digits: string): number {
  return Math.min(Math.abs(Number(digits)), Number.MAX_VALUE);
}

function termOf(compilation: Compilation, node: SchemaNode): Particle['term'] {
  const { definitions } = compilation;
  const { ref, name } = node.attributes;
  if (node.name === 'any') return wildcardOf(node);
  if (node.name === 'group') return namedGroup(compilation, definitions.require('group', node, ref as string));
  if (node.name !== 'element') return compilation.define(node, buildGroup);
  if (ref === undefined) {
    if (name === undefined) throw node.fault('This xs:element has no name', 'Give it the attribute name or ref.');
    return declare(compilation, node, node.localComponentName(), undefined, false);
  }
  node.refuse(NOT_WITH_REF, 'the attribute ref');
  if (node.children.length > 0) node.refuse(['ref'], `an xs:${node.children[0].name}`);
  return globalElement(compilation, definitions.require('element', node, ref));
}

function buildGroup(compilation: Compilation, node: SchemaNode): ModelGroup {
  const kind = node.name as ModelGroup['kind'];
  const particles: Particle[] = [];
  for (const child of node.children) {
    const particle = particleOf(compilation, child);
    if (particle === undefined) continue;
    if (kind === 'all' && particle.max > 1) throw child.locate(needsLaterVersion('An element that repeats in xs:all'));
    if (particle.term.kind === 'all') {
      throw child.fault(`A group that is an xs:all cannot stand in xs:${kind}`, 'Make it the whole content of a type.');
    }
    particles.push(particle);
  }
  return { kind, particles };
}

function buildGlobalElement(compilation: Compilation, node: SchemaNode): SchemaElement {
  const { substitutionGroup } = node.attributes;
  const headNode = substitutionGroup && compilation.definitions.require('element', node, substitutionGroup);
  const head = headNode ? globalElement(compilation, headNode) : undefined;
  return declare(compilation, node, node.componentName(), head, true);
}

/** Makes an element without its type and what depends on that, which `completeElements` adds. */
function declare(
  compilation: Compilation,
  node: SchemaNode,
  { namespaceURI, localName }: ComponentName,
  head: SchemaElement | undefined,
  isGlobal: boolean,
): SchemaElement {
  const element: SchemaElement = {
    kind: 'element',
    namespaceURI,
    // The reader's names are interned too. That saves 7% of the benchmark's row `validate` on `entries`.
    localName: intern(localName),
    isGlobal,
    type: anyType(),
    isNillable: node.flag('nillable'),
    isAbstract: node.flag('abstract'),
    valueConstraint: undefined,
    block: derivationsOf(node, 'block'),
    head,
    substitutes: NONE,
    identityConstraints: NONE,
  };
  compilation.elements.set(element, node);
  return compilation.describe(element, node);
}
