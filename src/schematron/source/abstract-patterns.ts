import { NC_NAME } from '../../syntax/names.js';
import type { Budget } from '../limits.js';
import { byId, indexById, SourceElement } from './source-element.js';

/** The attributes that hold an expression, in which a parameter's text replaces its name (ISO Schematron §5.4.9). */
const EXPRESSIONS = ['context', 'test', 'select', 'path', 'value', 'subject', 'documents'];

let reference: RegExp | undefined;

/** The patterns that can run: each `is-a` with the content of its abstract pattern, and no abstract one. */
export function concretePatterns(patterns: readonly SourceElement[], budget: Budget): SourceElement[] {
  const abstract = indexById(patterns.filter((pattern) => pattern.isAbstract));
  return patterns.flatMap((pattern) => {
    if (pattern.isAbstract) return [];
    const id = pattern.token('is-a');
    return id === undefined ? pattern : instantiate(pattern, byId(abstract, id, 'abstract pattern', pattern), budget);
  });
}

function instantiate(instance: SourceElement, abstract: SourceElement, budget: Budget): SourceElement {
  abstract.refuse('is-a', 'documents');
  const parts = [...abstract.parts(['param', 'let', 'rule']), ...instance.parts(['param', 'let', 'rule'])];
  const values = new Map<string, string>();
  // Of two with one name in the instance the first counts, and any there counts before a default.
  for (const part of [...instance.parts(['param', 'let', 'rule']), ...parts]) {
    if (part.name === 'param' && !values.has(part.required('name')))
      values.set(part.required('name'), part.written('value'));
  }
  reference ??= new RegExp(`\\$(${NC_NAME})`, 'gu');
  const copy = (source: SourceElement): SourceElement => {
    budget.spend('elements', 1, instance);
    const attributes = { ...source.attributes };
    for (const name of EXPRESSIONS) {
      attributes[name] &&= attributes[name].replace(reference as RegExp, (written, parameter: string) => {
        const value = values.get(parameter) ?? written;
        budget.spend('characters', value.length, instance);
        return value;
      });
    }
    const content = source.content.map((child) => (typeof child === 'string' ? child : copy(child)));
    return new SourceElement(source.element, source.file, attributes, content);
  };
  const content = parts.filter(({ name }) => name !== 'param').map(copy);
  return new SourceElement(instance.element, instance.file, instance.attributes, content);
}
