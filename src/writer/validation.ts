// A validator must see what a parser will read, and not what the calls gave: a method and a DOCTYPE can change that.
import type { AttributeDeclaration } from '../contracts/declarations.js';
import type { StartTag } from '../contracts/emitter.js';
import type { PrefixResolver, ValidatedAttribute, ValidatedTag, Validator } from '../contracts/validator.js';
import { applyAttributeType } from '../dtd/entity-references.js';
import { XMLError } from '../errors/errors.js';
import type { KnownName } from '../name-cache/known-name.js';
import { prefixDeclaredBy } from '../namespaces/bindings.js';
import type { DocumentState } from './document-state.js';

/** Shows the validator the name of an element whose tag has just been opened. */
export function previewElement(state: DocumentState, validator: Validator, name: KnownName): void {
  if (!state.pipeline.changes?.mayChange(state.at.content.context, name.name, false)) validator.previewElement(name);
}

/** Shows the validator an attribute of the open tag, if it is sure to be read as it is. */
export function previewAttribute(state: DocumentState, validator: Validator, name: KnownName, value: string): void {
  const { prolog, content, element } = state.at;
  if (prolog.awaitsRoot || state.pipeline.changes?.mayChange(content.context, name.name, true)) return;
  const declared = prolog.declaredAttributes?.get(element.name.name)?.get(name.name);
  const parsed = declared ? applyAttributeType(value, declared.attributeType) : value;
  validator.previewAttribute(state.openTag.openName(name), parsed);
}

/** Shows the validator the start of the innermost element, whose checks gave `context`. */
export function validateStart(state: DocumentState, validator: Validator, context: unknown): void {
  const { element } = state.at;
  const written = state.pipeline.changes?.asWritten(context, element);
  element.isDropped = written?.length === 0;
  if (element.isDropped) return;
  start(state, validator, written?.[0] ?? (element.tag as StartTag));
  if (!written?.[1]) return;
  try {
    start(state, validator, written[1]);
    validator.endElement(state.validatedScope);
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    throw new XMLError(error.code, error.problem, 'The method adds that element, unless you set omitMetaTag.');
  }
}

/** Tells the validator of the unparsed entities that the output declares. */
export function declareEntities({ at }: DocumentState, validator: Validator | undefined): void {
  for (const { name, notationName } of at.prolog.appliedType?.entities.values() ?? [])
    if (notationName) validator?.unparsedEntity(name);
}

function start({ at, validatedScope: scope }: DocumentState, validator: Validator, tag: StartTag): void {
  const declared = at.prolog.declaredAttributes?.get(tag.name);
  validator.startElement(declared ? asParsed(tag, declared, scope) : tag, scope);
}

/** `tag` as a parser reports it: its values normalised by their types, and with the defaults that it lacks. */
function asParsed(
  tag: StartTag,
  declared: ReadonlyMap<string, AttributeDeclaration>,
  scope: PrefixResolver,
): ValidatedTag {
  const attributes = new Map<string, ValidatedAttribute>(tag.attributes.map((it) => [it.name, it]));
  for (const { name, value, attributeType } of declared.values()) {
    const given = attributes.get(name);
    if (given) attributes.set(name, { ...given, value: applyAttributeType(given.value, attributeType) });
    else if (value !== undefined && prefixDeclaredBy(name) === undefined) {
      const colon = name.indexOf(':');
      const prefix = name.slice(0, Math.max(colon, 0));
      const namespaceURI = prefix && (scope.uriOf(prefix) as string);
      attributes.set(name, { name, prefix, localName: name.slice(colon + 1), namespaceURI, value });
    }
  }
  return { ...tag, attributes: [...attributes.values()] };
}

/** A validator that shows each event to two. */
export function bothValidators(first: Validator, second: Validator): Validator {
  const each =
    <Parts extends unknown[]>(hook: (validator: Validator, ...parts: Parts) => void) =>
    (...parts: Parts): void => {
      hook(first, ...parts);
      hook(second, ...parts);
    };
  return {
    get takesLayout() {
      return first.takesLayout && second.takesLayout;
    },
    previewElement: each((it, name) => it.previewElement(name)),
    previewAttribute: each((it, name, value) => it.previewAttribute(name, value)),
    unparsedEntity: each((it, name) => it.unparsedEntity(name)),
    startElement: each((it, tag, scope) => it.startElement(tag, scope)),
    text: each((it, text) => it.text(text)),
    endElement: each((it, scope) => it.endElement(scope)),
    endDocument: each((it) => it.endDocument()),
    begin: each((it) => it.begin()),
    commit: each((it) => it.commit()),
    rollback: each((it) => it.rollback()),
  };
}
