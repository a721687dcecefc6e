// The paths of `readObjects`, whose names mean what the schema means by them.
import { nearestName } from '../../datatypes/wording.js';
import { isRecord } from '../../engine/records.js';
import { quote } from '../../errors/errors.js';
import { invalidPath, type NameTest } from '../../path/parse-path.js';
import type { CompiledPath, PathNamespaces, XMLPath } from '../../path/path.js';
import type { Name } from '../../syntax/names.js';
import { compileStreamPath } from '../../tree/match-reader.js';
import type { SchemaElement, SchemaModel } from '../model/components.js';
import { declaredIn } from './declarations.js';
import { mappingOf } from './mapping.js';

/** Each path that `wanted` has, and the key of its kind of record. A path on its own has no key. */
export function recordPaths(
  model: SchemaModel,
  wanted: unknown,
  namespaces: PathNamespaces,
): Map<CompiledPath, string | undefined> {
  const compile = (path: unknown): CompiledPath => compileStreamPath(path as XMLPath | Name, namespaces, 'readObjects');
  const kinds = isRecord(wanted) && !('localName' in wanted) ? Object.entries(wanted) : [];
  if (kinds.length === 0) return new Map([[withLocalNames(compile(wanted), model), undefined]]);
  return new Map(kinds.map(([kind, path]) => [withLocalNames(withKnownNames(compile(path), model), model), kind]));
}

/** Lets a name without a prefix mean what it means as a key: the schema's element, whatever prefix that has. */
function withLocalNames(path: CompiledPath, model: SchemaModel): CompiledPath {
  if (path.namespaces.has('')) return path;
  const widen = (test: NameTest): NameTest => {
    const declared = test.prefix === '' ? declaredIn(model).elements.get(test.localName ?? '') : undefined;
    if (declared === undefined) return test;
    const [{ namespaceURI }] = declared;
    const isOne = declared.every((element) => element.namespaceURI === namespaceURI);
    return { ...test, prefix: undefined, namespaceURI: isOne ? namespaceURI : undefined };
  };
  const steps = path.steps.map((step) => ({
    ...step,
    test: widen(step.test),
    predicates: step.predicates.map((each) => (each.kind === 'child' ? { ...each, test: widen(each.test) } : each)),
  }));
  return { ...path, steps };
}

/**
 * Refuses a name that the schema cannot have: among several kinds, one that never comes would go unnoticed. Many
 * schemas have a wildcard somewhere, so that excuses only a name with a prefix or a namespace, or one inside it.
 */
function withKnownNames(path: CompiledPath, model: SchemaModel): CompiledPath {
  const { elements, attributeNames, hasWildcard } = declaredIn(model);
  let isInWildcard = false;
  const declarationsOf = (test: NameTest): readonly SchemaElement[] => {
    const { prefix, localName } = test;
    if (localName === undefined) return [];
    const uri = test.namespaceURI ?? (prefix === undefined ? undefined : path.namespaces.get(prefix));
    const found = (elements.get(localName) ?? []).filter(({ namespaceURI }) => (uri ?? namespaceURI) === namespaceURI);
    const isForeign =
      prefix !== '' &&
      !model.elements.values.some(({ namespaceURI }) =>
        uri === undefined ? prefix !== undefined && model.prefixes.get(namespaceURI) === prefix : namespaceURI === uri,
      );
    if (found.length > 0 || isInWildcard || (hasWildcard && isForeign)) return found;
    throw undeclaredName(path, localName, elements.keys());
  };
  const checkAttribute = ({ prefix, localName }: NameTest): void => {
    if (prefix !== '' || localName === undefined || attributeNames === undefined) return;
    if (!attributeNames.has(localName)) throw undeclaredName(path, localName, attributeNames);
  };
  for (const { test, predicates } of path.steps) {
    const found = declarationsOf(test);
    for (const each of predicates) if (each.kind === 'attribute' && found.length > 0) checkAttribute(each.test);
    isInWildcard ||= found.length === 0 ? hasWildcard : found.some(({ type }) => mappingOf(type).wildcard);
    for (const predicate of predicates) if (predicate.kind === 'child') declarationsOf(predicate.test);
  }
  return path;
}

function undeclaredName(path: CompiledPath, localName: string, declared: Iterable<string>): Error {
  const nearest = nearestName(localName, [...declared]);
  const advice = nearest === localName ? 'Correct its namespace.' : `Correct it${nearest ? ` to ${nearest}` : ''}.`;
  return invalidPath(path.text, `has the name ${quote(localName)}, which the schema does not declare`, advice);
}
