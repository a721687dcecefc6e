// How a fault leaves the validator, and the faults of structure in words for someone who has not read the standard.

import { listAlternatives, nearestName } from '../../datatypes/wording.js';
import { quote, XMLError } from '../../errors/errors.js';
import type { ContentState, SchemaElement, SchemaModel, SchemaType, Wildcard } from '../model/components.js';
import type { ComponentName } from '../model/name-map.js';
import { type DocumentName, type Frame, pathOf } from './frame.js';

/** What is wrong, without a full stop, and what to do about it. */
export type Fault = readonly [problem: string, advice: string];

/** Takes a fault. If it returns, the validator goes on, and keeps silent about what follows from that fault. */
export type FaultHandler = (error: XMLError) => void;

/** Passes the faults of one document to its handler. */
export class Faults {
  /** The faults after which the validator has gone on. One that was thrown is taken back with its call. */
  count = 0;

  constructor(private readonly handler: FaultHandler) {}

  /** A fault in the element of `frame`, or in its attribute. */
  report([problem, advice]: Fault, frame: Frame | undefined, attributeName?: string): void {
    this.handler(new XMLError('not-valid', problem, advice, { path: pathOf(frame, attributeName) }));
    this.count++;
  }
}

/** A name that was found. Its namespace is not known while its tag is being written. */
export interface FoundName {
  readonly name: string;
  readonly localName: string;
  readonly namespaceURI: string | undefined;
}

type Term = SchemaElement | Wildcard;

/** A child that cannot come next in `state`, which is `undefined` if the parent can have no children. */
export function unexpectedChild(
  model: SchemaModel,
  parent: Frame,
  state: ContentState | undefined,
  found: FoundName,
): Fault {
  if (state === undefined) return unexpectedContent(parent, `the element ${found.name}`);
  const expected = state.expected();
  const misplaced = wrongNamespace(found, expected);
  if (misplaced) return misplaced;
  const { term, particle } = state;
  const show = (name: ComponentName): string => showName(model, name, parent, found);
  const expectation = describeExpected(expected, state.canEnd, show, found.localName);
  if (term?.kind === 'element' && term.localName === found.localName && particle) {
    const count = particle.max > 1 ? `more than ${particle.max} times` : 'again';
    return [`${found.name} cannot come ${count} here`, expectation];
  }
  const place =
    term === undefined ? `first in ${parent.name}` : term.kind === 'element' ? `after ${show(term)}` : 'here';
  return [`${found.name} cannot come ${place}`, expectation];
}

/** An element that ends in a `state` which needs more. */
export function missingChild(model: SchemaModel, frame: Frame, state: ContentState): Fault {
  const show = (name: ComponentName): string => showName(model, name, frame);
  const { term } = state;
  const place = term === undefined ? 'without a child' : term.kind === 'element' ? `after ${show(term)}` : 'here';
  return [`${frame.name} cannot end ${place}`, describeExpected(state.expected(), false, show)];
}

/** Text or a child, as `what` says, in an element that cannot have any. */
export function unexpectedContent(frame: Frame, what: string): Fault {
  const problem = `${frame.name} cannot hold ${what}`;
  const fixed = frame.declaration?.valueConstraint;
  if (frame.content === 'nil') return [problem, 'It has xsi:nil="true", so leave it empty, or remove that.'];
  if (frame.content === 'empty') return [problem, 'Leave it empty, without even a blank.'];
  if (frame.content === 'elements') return [problem, 'It holds only elements.'];
  return [problem, fixed?.kind === 'fixed' ? `It holds only the text ${quote(fixed.text)}.` : 'It holds only text.'];
}

/** A root that the schema does not declare, or that `roots` leaves out. */
export function unexpectedRoot(model: SchemaModel, found: FoundName): Fault {
  const roots = [...(model.roots ?? model.elements.values)].filter(({ isAbstract }) => !isAbstract);
  const expectation = describeExpected(
    roots,
    false,
    (name) => showName(model, name, undefined, found),
    found.localName,
  );
  return wrongNamespace(found, roots) ?? [`${found.name} cannot be the root`, expectation];
}

/** An element or attribute, as `kind` says, that a wildcard takes only if it is declared. */
export function undeclaredName(kind: string, { name, namespaceURI }: DocumentName): Fault {
  const problem = `The schema does not declare the ${kind} ${name} in ${describeNamespace(namespaceURI)}`;
  return [problem, `Only a declared ${kind} may stand here. Correct the name, or add the schema that declares it.`];
}

/** An element that only stands for others. */
export function abstractElement(model: SchemaModel, parent: Frame | undefined, element: SchemaElement): Fault {
  const show = (name: ComponentName): string => showName(model, name, parent);
  return [`${show(element)} only stands for other elements`, describeExpected(element.substitutes, false, show)];
}

/** An attribute that the element of `frame` cannot have. */
export function unexpectedAttribute(model: SchemaModel, frame: Frame, found: DocumentName): Fault {
  const type = frame.type?.kind === 'complex' ? frame.type : undefined;
  const names = type?.attributes.values.map(({ attribute }) => attribute) ?? [];
  const namesake = names.find(({ localName }) => localName === found.localName);
  if (namesake) {
    const advice = namesake.namespaceURI ? 'Give it a prefix of that namespace.' : 'Remove its prefix.';
    return [`The attribute ${describeMove(found, namesake)}`, advice];
  }
  const shown = nearestFirst(names, found.localName).map((name) => showAttributeName(model, name));
  if (type?.attributeWildcard) shown.push(`an attribute ${describeWildcard(type.attributeWildcard)}`);
  const advice = shown.length > 0 ? `It can have ${listAlternatives(shown)}.` : 'It takes no attributes.';
  return [`${frame.name} cannot have the attribute ${found.name}`, advice];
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

function wrongNamespace(found: FoundName, expected: readonly Term[]): Fault | undefined {
  const namesake = expected.find((term) => term.kind === 'element' && term.localName === found.localName);
  if (namesake?.kind !== 'element' || found.namespaceURI === undefined) return undefined;
  return [describeMove(found, namesake), 'Correct its prefix, or the xmlns declaration that applies to it.'];
}

function describeMove({ name, namespaceURI = '' }: FoundName, wanted: ComponentName): string {
  return `${name} is in ${describeNamespace(namespaceURI)}, but must be in ${describeNamespace(wanted.namespaceURI)}`;
}

function describeExpected(
  terms: readonly Term[],
  canEnd: boolean,
  show: (name: ComponentName) => string,
  foundName = '',
): string {
  const elements = terms.filter((term) => term.kind === 'element');
  const wildcards = terms.filter((term) => term.kind === 'wildcard');
  const shown = nearestFirst(elements, foundName).map(show);
  const others = new Set(wildcards.map((wildcard) => `an element ${describeWildcard(wildcard)}`));
  if (canEnd) others.add('the end of the element');
  if (shown.length + others.size === 0) return 'The schema allows nothing here.';
  return `Expected ${listAlternatives(shown, [...others])}.`;
}

/** A name that was probably meant comes first, where cutting a long list cannot hide it. */
function nearestFirst<Name extends ComponentName>(names: readonly Name[], foundName: string): readonly Name[] {
  const nearest = nearestName(
    foundName,
    names.map(({ localName }) => localName),
  );
  const meant = names.find(({ localName }) => localName === nearest);
  return meant ? [meant, ...names.filter((name) => name !== meant)] : names;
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
