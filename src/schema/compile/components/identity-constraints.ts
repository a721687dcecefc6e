// From `xs:unique`, `xs:key` and `xs:keyref` to identity constraints, with their paths (XML Schema Part 1 §3.11).

import { collapse } from '../../../datatypes/white-space.js';
import { quote } from '../../../errors/errors.js';
import { isNCName, isQualifiedName } from '../../../syntax/names.js';
import type { IdentityBranch, IdentityConstraint, IdentityNameTest, IdentityPath } from '../../model/components.js';
import { NameMap } from '../../model/name-map.js';
import type { Mutable } from '../compilation.js';
import { checkImported, definedTwice } from '../definitions.js';
import type { SchemaNode } from '../documents/schema-node.js';

/** Builds the identity constraints of a schema, whose names are global wherever they are declared. */
export class ConstraintBuilder {
  private readonly all = new NameMap<{ constraint: Mutable<IdentityConstraint>; node: SchemaNode }>();

  /** The constraint of `node`. A keyref is not complete before `link`. */
  add(node: SchemaNode): IdentityConstraint {
    const name = node.componentName();
    const first = this.all.get(name.namespaceURI, name.localName);
    if (first !== undefined) throw definedTwice(node, first.node);
    const [selector, ...fields] = node.children.map(pathOf);
    const kind = node.name as IdentityConstraint['kind'];
    const constraint = { kind, name, selector, fields, refer: undefined, isReferred: false };
    this.all.add(name, { constraint, node });
    return constraint;
  }

  /** Gives each keyref its key. */
  link(): void {
    for (const { constraint, node } of this.all.values) {
      const { refer } = node.attributes;
      if (refer === undefined) continue;
      const name = node.resolve(refer);
      checkImported(node, refer, name);
      const key = this.all.get(name.namespaceURI, name.localName)?.constraint;
      if (key === undefined || key.kind === 'keyref') {
        throw node.fault(`There is no xs:key or xs:unique ${quote(refer)}`, 'Check the name and its prefix.');
      }
      if (key.fields.length !== constraint.fields.length) {
        const problem = `This xs:keyref and ${quote(refer)} differ in the number of their fields`;
        throw node.fault(problem, `Give it ${key.fields.length}.`);
      }
      constraint.refer = key;
      key.isReferred = true;
    }
  }
}

function pathOf(node: SchemaNode): IdentityPath {
  const text = node.attributes.xpath as string;
  return {
    text,
    branches: collapse(text)
      .split('|')
      .map((branch) => branchOf(branch, node)),
  };
}

function branchOf(text: string, node: SchemaNode): IdentityBranch {
  const descent = /^ ?\. ?\/\//.exec(text);
  const parts = text.slice(descent?.[0].length).split('/');
  const steps: IdentityNameTest[] = [];
  let attribute: IdentityNameTest | undefined;
  for (const part of parts) {
    const step = collapse(part);
    const test = step.replace(/^(?:@|attribute ?::|child ?::) ?/, '');
    const isToAttribute = test !== step && !step.startsWith('child');
    if (attribute !== undefined || (isToAttribute && node.name === 'selector')) throw wrongPath(node);
    if (isToAttribute) attribute = nameTestOf(test, node);
    else if (step !== '.') steps.push(nameTestOf(test, node));
  }
  return { isAnyDepth: descent !== null, steps, attribute };
}

function nameTestOf(test: string, node: SchemaNode): IdentityNameTest {
  if (test === '*') return { namespaceURI: undefined, localName: undefined };
  if (isNCName(test)) return { namespaceURI: '', localName: test };
  const isAnyLocalName = test.endsWith(':*') && isNCName(test.slice(0, -2));
  if (!isAnyLocalName && !isQualifiedName(test)) throw wrongPath(node);
  const { namespaceURI, localName } = node.resolve(test);
  return { namespaceURI, localName: isAnyLocalName ? undefined : localName };
}

function wrongPath(node: SchemaNode): Error {
  const last = node.name === 'field' ? ', and at the end an attribute' : '';
  const advice = `It can have ".//" at the start, names, "*" and "." with "/" between them${last}; "|" joins paths.`;
  return node.fault(`${quote(node.attributes.xpath)} is no path for an xs:${node.name}`, advice);
}
