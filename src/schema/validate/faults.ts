// How a fault leaves the validator, and the faults of structure in words for someone who has not read the standard.

import { listAlternatives } from '../../datatypes/wording.js';
import { quote, type XMLConstraint, XMLError, type XMLErrorDetails } from '../../errors/errors.js';
import type { ContentState, Gap, SchemaElement, SchemaModel, SchemaType, Wildcard } from '../model/components.js';
import type { ComponentName } from '../model/name-map.js';
import { concreteTerms } from '../model/substitution.js';
import { Alternatives, alternativesOf } from './alternatives.js';
import { type DocumentName, type Frame, pathOf } from './frame.js';

/** What is wrong, without a full stop; what to do about it; the kind of rule that it breaks; and what that asks for. */
export type Fault = readonly [
  problem: string,
  advice: string,
  constraint: XMLConstraint,
  expected?: XMLErrorDetails['expected'],
];

/** Where a fault is. */
export interface FaultSite {
  /** The element. A child that is wrong or missing is a fault of its parent. */
  readonly frame: Frame | undefined;
  /** The attribute as it is written, or as a message shows it if it is missing. */
  readonly attributeName?: string | undefined;
  /** The attribute that is missing, or that the type does not allow. */
  readonly attribute?: ComponentName | undefined;
  /** The child that cannot come, or the one that is missing. */
  readonly child?: ComponentName | undefined;
}

/** Takes a fault. If it returns, the validator goes on, and keeps silent about what follows from that fault. */
export type FaultHandler = (error: XMLError, site: FaultSite) => void;

/** Passes the faults of one document to its handler, or throws them if it has none. */
export class Faults {
  handler: FaultHandler | undefined = undefined;
  /** Whether the children are known to come in the schema's order, so that one which is passed over is missing. */
  isInOrder = false;
  /** The faults after which the validator has gone on. One that was thrown is taken back with its call. */
  count = 0;

  /** A fault in the element of `frame`, or in its attribute. */
  report(fault: Fault, frame: Frame | undefined, attributeName?: string): void {
    this.reportAt(fault, { frame, attributeName }, attributeName);
  }

  /** A fault at `site`. Its path leads to the element, and on to `attributeName` if that is given. */
  reportAt([problem, advice, constraint, expected]: Fault, site: FaultSite, attributeName?: string): void {
    const path = pathOf(site.frame, attributeName);
    const error = new XMLError('not-valid', problem, advice, { path, constraint, expected });
    if (this.handler === undefined) throw error;
    this.handler(error, site);
    this.count++;
  }
}

/** A name that was found. Its namespace is not known while its tag is being written. */
export interface FoundName {
  readonly name: string;
  readonly localName: string;
  readonly namespaceURI: string | undefined;
}

/** A child that cannot come next in `state`, which is `undefined` if the parent can have no children. */
export function unexpectedChild(
  model: SchemaModel,
  parent: Frame,
  state: ContentState | undefined,
  found: FoundName,
): Fault {
  if (state === undefined) return unexpectedContent(parent, `the element ${found.name}`);
  const children = parent.type?.kind === 'complex' ? parent.type.children : undefined;
  const expected = alternativesOf(state.expected());
  const declared = children?.find(found.namespaceURI ?? '', found.localName);
  const elsewhere = children?.findNamesake(found.localName);
  const misplaced = wrongNamespace(found, expected.namesake(found.localName) ?? (declared ? undefined : elsewhere));
  if (misplaced) return misplaced;
  const { term, particle } = state;
  const show = (name: ComponentName): string => showName(model, name, parent, found);
  const expectation = describeExpected(expected, state.canEnd, show, found.localName);
  if (term?.kind === 'element' && term.localName === found.localName && particle) {
    // A group around a single element may be what has been used up.
    const most = particle.max > 1 ? particle.max : undefined;
    const count = most ? `more than ${most} times` : 'again';
    return [`${found.name} cannot come ${count} here`, expectation, 'count', most];
  }
  const constraint = !declared && !elsewhere ? 'unknown' : state.canEnd ? 'choice' : 'required';
  const place =
    term === undefined ? `first in ${parent.name}` : term.kind === 'element' ? `after ${show(term)}` : 'here';
  return [`${found.name} cannot come ${place}`, expectation, constraint];
}

/** A child that the type of `parent` has nowhere, after a fault that left its place among the children open. */
export function unknownChild(parent: Frame, found: FoundName, namesake: SchemaElement | undefined): Fault {
  const problem = `${parent.name} cannot hold the element ${found.name}`;
  return wrongNamespace(found, namesake) ?? [problem, 'Remove it, or correct its name.', 'unknown'];
}

/** An element that ends in a `state` which needs more. */
export function missingChild(model: SchemaModel, frame: Frame, state: ContentState): Fault {
  const show = (name: ComponentName): string => showName(model, name, frame);
  const { term } = state;
  const place = term === undefined ? 'without a child' : term.kind === 'element' ? `after ${show(term)}` : 'here';
  return [
    `${frame.name} cannot end ${place}`,
    describeExpected(alternativesOf(state.expected()), false, show),
    'required',
  ];
}

/** A required particle that the element of `frame` lacks. */
export function missingParticle(model: SchemaModel, frame: Frame, { constraint, terms, min }: Gap): Fault {
  const concrete = concreteTerms(terms);
  const alternatives = new Alternatives(concrete);
  const wildcards = alternatives.wildcards.map((wildcard) => `an element ${describeWildcard(wildcard)}`);
  const shown = alternatives.list('', (name) => showName(model, name, frame), wildcards) || 'a child';
  if (constraint === 'count')
    return [`${frame.name} has too few of ${shown}`, `The schema requires ${min}.`, 'count', min];
  const names = concrete.flatMap((term) => (term.kind === 'element' ? term.localName : []));
  const advice = concrete.length > 1 ? 'The schema requires one of them.' : 'The schema requires it.';
  return [`${frame.name} lacks ${shown}`, advice, constraint, constraint === 'choice' ? names : undefined];
}

/** Text or a child, as `what` says, in an element that cannot have any. */
export function unexpectedContent(frame: Frame, what: string): Fault {
  return [`${frame.name} cannot hold ${what}`, adviseContent(frame), 'unknown'];
}

function adviseContent({ content, declaration }: Frame): string {
  const fixed = declaration?.valueConstraint;
  if (content === 'nil') return 'It has xsi:nil="true", so leave it empty, or remove that.';
  if (content === 'empty') return 'Leave it empty, without even a blank.';
  if (content === 'elements') return 'It holds only elements.';
  return fixed?.kind === 'fixed' ? `It holds only the text ${quote(fixed.text)}.` : 'It holds only text.';
}

/** A root that the schema does not declare, or that `roots` leaves out. */
export function unexpectedRoot(model: SchemaModel, found: FoundName): Fault {
  const roots = alternativesOf(model.roots ?? model.elements.values);
  const show = (name: ComponentName): string => showName(model, name, undefined, found);
  const expectation = describeExpected(roots, false, show, found.localName);
  const misplaced = wrongNamespace(found, roots.namesake(found.localName));
  return misplaced ?? [`${found.name} cannot be the root`, expectation, 'unknown'];
}

/** An element or attribute, as `kind` says, that a wildcard takes only if it is declared. */
export function undeclaredName(kind: string, { name, namespaceURI }: DocumentName): Fault {
  const problem = `The schema does not declare the ${kind} ${name} in ${describeNamespace(namespaceURI)}`;
  return [
    problem,
    `Only a declared ${kind} may stand here. Correct the name, or add the schema that declares it.`,
    'unknown',
  ];
}

/** An element that only stands for others. */
export function abstractElement(model: SchemaModel, parent: Frame | undefined, element: SchemaElement): Fault {
  const show = (name: ComponentName): string => showName(model, name, parent);
  return [
    `${show(element)} only stands for other elements`,
    describeExpected(alternativesOf(element.substitutes), false, show),
    'choice',
  ];
}

/** An attribute that the element of `frame` cannot have. */
export function unexpectedAttribute(model: SchemaModel, frame: Frame, found: DocumentName): Fault {
  const type = frame.type?.kind === 'complex' ? frame.type : undefined;
  const namesake = type?.attributes.getNamesake(found.localName)?.attribute;
  if (namesake) {
    const advice = namesake.namespaceURI ? 'Give it a prefix of that namespace.' : 'Remove its prefix.';
    return [`The attribute ${describeMove(found, namesake)}`, advice, 'unknown'];
  }
  const others = type?.attributeWildcard ? [`an attribute ${describeWildcard(type.attributeWildcard)}`] : [];
  const show = (name: ComponentName): string => showAttributeName(model, name);
  const shown = type && alternativesOf(type.attributes.values).list(found.localName, show, others);
  const advice = shown ? `It can have ${shown}.` : 'It takes no attributes.';
  return [`${frame.name} cannot have the attribute ${found.name}`, advice, 'unknown'];
}

/** The name of an attribute that the document does not have. */
export function showAttributeName(model: SchemaModel, { namespaceURI, localName }: ComponentName): string {
  if (namespaceURI === '') return localName;
  const prefix = model.prefixes.get(namespaceURI);
  return prefix ? `${prefix}:${localName}` : `{${namespaceURI}}${localName}`;
}

/** `the type Address`. */
export function describeType({ localName }: SchemaType): string {
  return localName === undefined ? 'the declared type' : `the type ${localName}`;
}

function wrongNamespace(found: FoundName, namesake: ComponentName | undefined): Fault | undefined {
  if (namesake === undefined || (found.namespaceURI ?? namesake.namespaceURI) === namesake.namespaceURI)
    return undefined;
  const advice = 'Correct its prefix, or the xmlns declaration that applies to it.';
  return [describeMove(found, namesake), advice, 'unknown'];
}

function describeMove({ name, namespaceURI = '' }: FoundName, wanted: ComponentName): string {
  return `${name} is in ${describeNamespace(namespaceURI)}, but must be in ${describeNamespace(wanted.namespaceURI)}`;
}

function describeExpected(
  expected: Alternatives,
  canEnd: boolean,
  show: (name: ComponentName) => string,
  foundName = '',
): string {
  const others = new Set(expected.wildcards.map((wildcard) => `an element ${describeWildcard(wildcard)}`));
  if (canEnd) others.add('the end of the element');
  const shown = expected.list(foundName, show, [...others]);
  return shown === '' ? 'The schema allows nothing here.' : `Expected ${shown}.`;
}

function describeWildcard({ isNegated, namespaces }: Wildcard): string {
  if (!isNegated) return `in ${listAlternatives([...namespaces].map(describeNamespace))}`;
  const excluded = [...namespaces].filter((uri) => uri !== '');
  if (excluded.length > 0) return `in a namespace other than ${excluded.join(' and ')}`;
  return namespaces.size > 0 ? 'in any namespace' : 'of any name';
}

function describeNamespace(uri: string): string {
  return uri === '' ? 'no namespace' : `the namespace ${uri}`;
}

/** An element's name with the prefix that the document has for its namespace nearby, or else with the schema's. */
function showName(model: SchemaModel, name: ComponentName, frame: Frame | undefined, found?: FoundName): string {
  let sample: FoundName | undefined = found?.namespaceURI === name.namespaceURI ? found : undefined;
  for (let open = frame; open && !sample; open = open.parent)
    if (open.namespaceURI === name.namespaceURI) sample = open;
  if (sample) return sample.name.slice(0, -sample.localName.length) + name.localName;
  const prefix = model.prefixes.get(name.namespaceURI);
  return prefix && frame ? `${prefix}:${name.localName}` : name.localName;
}
