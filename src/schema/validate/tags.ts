// The rules of a start tag: the type of the element (Part 1 §3.3.4), and its attributes (§3.2.4 and §3.4.4).
import type { ValidatedAttribute } from '../../contracts/validator.js';
import type { ValueContext } from '../../datatypes/simple-type.js';
import { collapse } from '../../datatypes/white-space.js';
import { nearestName } from '../../datatypes/wording.js';
import { quote } from '../../errors/errors.js';
import { XMLNS_NAMESPACE, XSI_NAMESPACE } from '../../namespaces/bindings.js';
import { anyType } from '../model/any-type.js';
import type { AttributeUse, ComplexType, ContentState, SchemaElement, SchemaModel } from '../model/components.js';
import { type ComponentName, NameMap } from '../model/name-map.js';
import { allowsNamespace } from '../model/wildcards.js';
import {
  abstractElement,
  type Fault,
  type Faults,
  showAttributeName,
  undeclaredName,
  unexpectedAttribute,
  unexpectedRoot,
} from './faults.js';
import { assessmentOf, type DocumentName, Frame, UNCHECKED } from './frame.js';
import type { IdentityConstraints } from './identity.js';
import { abstractType, isAbstract, resolveInstanceType } from './instance-types.js';
import type { References } from './references.js';
import { isUnknownAttribute } from './unknown-names.js';
import type { ValueRules } from './values.js';

/** An attribute as the rules need it. */
export type FoundAttribute = Pick<ValidatedAttribute, 'name' | 'namespaceURI' | 'localName' | 'value'>;

/** What governs the value of an attribute. */
type AttributeRule = Pick<AttributeUse, 'attribute' | 'valueConstraint'>;

/** Checks the start tags of one document. */
export class TagRules {
  constructor(
    private readonly model: SchemaModel,
    private readonly faults: Faults,
    private readonly values: ValueRules,
    private readonly references: References,
    private readonly identity: IdentityConstraints,
    private readonly settings: {
      readonly ignoreUnknown?: boolean | undefined;
      readonly joinsFaults?: boolean | undefined;
    },
  ) {}

  /** The frame of an element that has led its `parent` to `state`. Both are `undefined` for a root. */
  createFrame(
    parent: Frame | undefined,
    state: ContentState | undefined,
    name: DocumentName,
    attributes: readonly FoundAttribute[],
    context: ValueContext,
  ): Frame {
    const term = state?.term;
    // Nearly every element is declared where it stands, and has neither `xsi:type` nor `xsi:nil`.
    const isDeclaredHere = term?.kind === 'element' && !term.isAbstract && !isAbstract(term.type);
    if (state && isDeclaredHere && (attributes.length === 0 || !attributes.some(isInstanceAttribute))) {
      state.assessment ??= assessmentOf(term, term.type);
      return new Frame(parent, state, name, state.assessment);
    }
    const unchecked = new Frame(parent, state, name, UNCHECKED);
    const isSkipped = term?.kind === 'wildcard' ? term.processContents === 'skip' : parent?.content === 'unchecked';
    if (isSkipped) return unchecked;
    const isMatched = parent === undefined || term !== undefined;
    return isMatched ? this.assess(unchecked, attributes, context) : this.lose(unchecked);
  }

  /** The frame of an element with its declaration and type. `found` is that without them. */
  private assess(found: Frame, attributes: readonly FoundAttribute[], context: ValueContext): Frame {
    const { model } = this;
    const term = found.parentState?.term;
    const element = term?.kind === 'element' ? term : model.elements.get(found.namespaceURI, found.localName);
    const typeName = findInstanceAttribute(attributes, 'type');
    const fault = this.declarationFault(found, element, typeName !== undefined);
    if (fault) return this.lose(found, fault);
    const type = typeName ? resolveInstanceType(model, element, typeName.value, context) : (element?.type ?? anyType());
    if (!('kind' in type)) return this.lose(found, type, typeName?.name);
    if (isAbstract(type)) return this.lose(found, abstractType(model, element, type));
    const nil = findInstanceAttribute(attributes, 'nil');
    const isNil = element !== undefined && nil !== undefined && isTrue(nil.value);
    return new Frame(found.parent, found.parentState, found, assessmentOf(element, type, isNil));
  }

  private declarationFault(found: Frame, element: SchemaElement | undefined, hasType: boolean): Fault | undefined {
    const { model } = this;
    const term = found.parentState?.term;
    const isUnknown = !element && !hasType;
    const canBeRoot = model.roots ? element !== undefined && model.roots.has(element) : !isUnknown;
    if (!found.parent && !canBeRoot) return unexpectedRoot(model, found);
    if (isUnknown && term?.kind === 'wildcard' && term.processContents === 'strict') {
      return undeclaredName('element', found);
    }
    return element?.isAbstract ? abstractElement(model, found.parent, element) : undefined;
  }

  /** Gives up on an element whose type a fault leaves unknown, and so on the IDs and keys that it may hold. */
  private lose(unchecked: Frame, fault?: Fault, attributeName?: string): Frame {
    if (fault) this.faults.report(fault, unchecked, attributeName);
    this.references.isIncomplete = true;
    this.identity.loseElement();
    return unchecked;
  }

  /** Checks all attributes of a tag, and that none is missing. */
  checkAttributes(frame: Frame, attributes: readonly FoundAttribute[], context: ValueContext): void {
    const { type } = frame;
    if (type === undefined) return;
    const faultsBefore = this.faults.count;
    let required = 0;
    for (let index = 0; index < attributes.length; index++) {
      if (this.checkAttribute(frame, attributes[index], context, attributes)?.isRequired) required++;
    }
    if (type.kind === 'simple') return;
    if (required < type.requiredAttributes.length) this.reportMissing(frame, type, attributes, faultsBefore);
    if (type.defaultedAttributes.length > 0) this.supplyDefaults(frame, type, attributes);
    if (type.attributeWildcard !== undefined && attributes.length > 0) this.limitIDs(frame, type, attributes);
  }

  /** Checks one of the attributes of a tag, and returns its use if the type has one. */
  checkAttribute(
    frame: Frame,
    found: FoundAttribute,
    context: ValueContext,
    all: readonly FoundAttribute[] = [],
  ): AttributeUse | undefined {
    const { namespaceURI, localName } = found;
    const type = frame.type?.kind === 'complex' ? frame.type : undefined;
    const use = type?.attributes.get(namespaceURI, localName);
    if (use === undefined && namespaceURI === XMLNS_NAMESPACE) return undefined;
    if (localName === 'nil' && namespaceURI === XSI_NAMESPACE && !this.allowsNil(frame, found)) return use;
    const rule = use ?? this.undeclaredRule(frame, found);
    const wildcard = type?.attributeWildcard;
    const isWild = wildcard !== undefined && allowsNamespace(wildcard, namespaceURI);
    if (rule) this.values.checkAttribute(frame, found, rule.attribute.type, rule.valueConstraint, context);
    else if (isWild && wildcard.processContents !== 'strict') {
      if (this.identity.concerns(frame)) this.identity.attribute(found, undefined);
    } else if (!(this.settings.ignoreUnknown && isUnknownAttribute(type, found, all))) {
      const fault = isWild ? undeclaredName('attribute', found) : unexpectedAttribute(this.model, frame, found);
      this.faults.reportAt(
        fault,
        { frame, attributeName: found.name, attribute: { namespaceURI, localName } },
        found.name,
      );
    }
    return use;
  }

  /** The declaration that governs an attribute of the element of `frame`, if any does. */
  ruleOf(frame: Frame, name: ComponentName): AttributeRule | undefined {
    const { type } = frame;
    const use = type?.kind === 'complex' ? type.attributes.get(name.namespaceURI, name.localName) : undefined;
    return use ?? this.undeclaredRule(frame, name);
  }

  /** The global declaration of an attribute that a wildcard checks, or that is one of `xsi` and can stand anywhere. */
  private undeclaredRule({ type }: Frame, { namespaceURI, localName }: ComponentName): AttributeRule | undefined {
    const wildcard = type?.kind === 'complex' ? type.attributeWildcard : undefined;
    const isChecked = wildcard && wildcard.processContents !== 'skip' && allowsNamespace(wildcard, namespaceURI);
    const attribute =
      (isChecked || namespaceURI === XSI_NAMESPACE) && this.model.attributes.get(namespaceURI, localName);
    return attribute ? { attribute, valueConstraint: attribute.valueConstraint } : undefined;
  }

  private allowsNil(frame: Frame, { name, value }: FoundAttribute): boolean {
    const { declaration } = frame;
    if (declaration === undefined) return true;
    const fixed = declaration.valueConstraint?.kind === 'fixed' ? declaration.valueConstraint : undefined;
    if (declaration.isNillable && !(fixed && isTrue(value))) return true;
    const advice = fixed
      ? `Its value must be ${quote(fixed.text)}.`
      : 'Give it content, or leave it out if it is optional.';
    this.faults.report(
      [`${frame.name} cannot have ${name}`, advice, fixed ? 'fixed' : 'type', fixed?.text],
      frame,
      name,
    );
    return false;
  }

  private reportMissing(frame: Frame, type: ComplexType, found: readonly FoundAttribute[], faultsBefore: number): void {
    const { ignoreUnknown, joinsFaults } = this.settings;
    const mayBeReported = !ignoreUnknown && !this.faults.isInOrder && this.faults.count > faultsBefore;
    const isUnknown = (name: FoundAttribute): boolean =>
      name.namespaceURI !== XMLNS_NAMESPACE && !this.ruleOf(frame, name);
    const unknown = mayBeReported ? found.filter(isUnknown).map(({ localName }) => localName) : [];
    for (const { attribute } of absentAmong(type.requiredAttributes, found)) {
      const attributeName = showAttributeName(this.model, attribute);
      const problem = `${frame.name} lacks the attribute ${attributeName}`;
      const site = { frame, attributeName, attribute };
      const isMisspelt = joinsFaults ? unknown.length > 0 : nearestName(attribute.localName, unknown) !== undefined;
      if (!isMisspelt) this.faults.reportAt([problem, 'Add it: the schema requires it.', 'required'], site);
      this.references.isIncomplete ||= attribute.type.builtIn === 'ID';
    }
  }

  /** A default is not added to the document, but it counts as a reference and as a field of a key. */
  private supplyDefaults(frame: Frame, type: ComplexType, found: readonly FoundAttribute[]): void {
    const isWatched = this.identity.concerns(frame);
    if (!isWatched && !type.hasDefaultedReferences) return;
    for (const { attribute, valueConstraint } of absentAmong(type.defaultedAttributes, found)) {
      if (!valueConstraint || !(isWatched || attribute.type.hasReferences)) continue;
      const { namespaceURI, localName } = attribute;
      const supplied = { name: localName, namespaceURI, localName, value: valueConstraint.text };
      this.values.checkAttribute(frame, supplied, attribute.type, undefined, valueConstraint.context);
    }
  }

  /** An element has one ID at most, also where a wildcard lets more in (§3.4.4, clause 5). */
  private limitIDs(frame: Frame, type: ComplexType, found: readonly FoundAttribute[]): void {
    const isID = (rule: AttributeRule | undefined): boolean => rule?.attribute.type.builtIn === 'ID';
    const wild = found.filter(
      (name) => !type.attributes.get(name.namespaceURI, name.localName) && isID(this.undeclaredRule(frame, name)),
    );
    if (wild.length === 0 || (wild.length === 1 && !type.attributes.values.some(isID))) return;
    const { name } = wild[wild.length - 1];
    this.faults.report(
      [`${frame.name} cannot have ${name} as a second ID attribute`, 'Remove it.', 'count', 1],
      frame,
      name,
    );
  }
}

function isInstanceAttribute({ namespaceURI }: FoundAttribute): boolean {
  return namespaceURI === XSI_NAMESPACE;
}

function findInstanceAttribute(attributes: readonly FoundAttribute[], localName: string): FoundAttribute | undefined {
  return attributes.find((attribute) => attribute.localName === localName && isInstanceAttribute(attribute));
}

function absentAmong(uses: readonly AttributeUse[], found: readonly FoundAttribute[]): readonly AttributeUse[] {
  if (found.length === 0) return uses;
  const present = new NameMap<true>();
  for (const name of found) present.add(name, true);
  return uses.filter(({ attribute }) => !present.get(attribute.namespaceURI, attribute.localName));
}

function isTrue(value: string): boolean {
  const text = collapse(value);
  return text === 'true' || text === '1';
}
