import { builtInType } from '../../datatypes/built-in-types.js';
import type { SimpleType } from '../../datatypes/simple-type.js';
import { normalize } from '../../datatypes/white-space.js';
import { XSI_NAMESPACE } from '../../namespaces/bindings.js';
import { CONTENT_KEY, TEXT_KEY } from '../../object/options.js';
import { ANY_KEY, type AttributeMember, type ChildMember, type Mapping, mappingOf, TYPE_KEY } from '../bind/mapping.js';
import { type FormKind, formOf, type IntegerForm, type ValueForm } from '../bind/value-forms.js';
import type { SchemaAttribute, SchemaElement, SchemaModel, SchemaType } from '../model/components.js';
import { isAbstract } from '../validate/instance-types.js';
import { type Presence, presenceOf } from './choices.js';
import type { Helpers } from './helper-types.js';
import { derivedTypesOf } from './needs.js';
import { block, docComment, enclosed, followedBy, literal, propertyName, union } from './source-text.js';
import { joined, type TypeNames } from './type-names.js';

/** What is read, and what more can be written, for the kinds of value that are always the same. */
const SCALARS: Readonly<Partial<Record<FormKind, readonly [read: string, ...written: string[]]>>> = {
  boolean: ['boolean'],
  integer: ['number', 'bigint'],
  float: ['number'],
  decimal: ['string', 'number', 'bigint'],
};
/** An object without such a child still has the key, from `Object`, and the compiler holds that against its type. */
const INHERITED_KEYS = [
  'constructor',
  'hasOwnProperty',
  'isPrototypeOf',
  'propertyIsEnumerable',
  'toLocaleString',
  'toString',
  'valueOf',
];
const SHOWN_FACETS = [
  ...['length', 'minLength', 'maxLength', 'totalDigits', 'fractionDigits'],
  ...['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive'],
] as const;

/** What the two directions of one module share. */
export interface ModuleContext {
  readonly model: SchemaModel;
  readonly integers: IntegerForm;
  readonly names: TypeNames;
  readonly helpers: Helpers;
}

/** Spells mappings as TypeScript, in one direction: as they are read, or as they can be written. */
export class TypeWriter {
  /** The declarations of unions of derived types, by their definition. */
  readonly unions = new Map<string, { readonly name: string; readonly declaration: string }>();
  private readonly inputNames = new Map<SchemaType, string>();

  /** With `reading`, the types of that direction, this one is for what can be written. */
  constructor(
    private readonly context: ModuleContext,
    private readonly reading?: TypeWriter,
  ) {}

  /** The declaration of a type that has a name, unless that of the other direction serves. */
  declare(type: SchemaType, owner: SchemaElement | SchemaAttribute | undefined): string | undefined {
    const name = this.nameOf(type) as string;
    if (name === this.reading?.nameOf(type)) return undefined;
    const own =
      this.documentationOf(type) || (owner && type.localName === undefined ? this.documentationOf(owner) : '');
    const comment = docComment(type.kind === 'simple' ? `${own}\n\n${describeFacets(type)}` : own);
    const definition = union(this.definitionOf(type));
    const isInterface = definition.startsWith('{\n') && definition.indexOf('\n}') === definition.length - 2;
    return (
      comment +
      (isInterface ? `export interface ${name} ${definition}` : `${followedBy(`export type ${name} =`, definition)};`)
    );
  }

  /** What one element of a member can be. */
  valuesOf({ declarations, mapping, hasDefault }: ChildMember): string[] {
    const { helpers, model } = this.context;
    const isNillable = declarations.some((element) => element.isNillable);
    if (mapping.content === 'tree')
      return [...this.trees(), ...(this.reading ? ['string'] : []), ...(isNillable ? ['null'] : [])];
    const derived = [...new Set(declarations.flatMap((element) => derivedTypesOf(model, element)))];
    let values = derived.length > 0 ? [this.unionOf(mapping.type, derived)] : this.refer(mapping.type);
    const needsAttribute = isAbstract(mapping.type) || this.needsAttribute(mapping);
    const hasAttributes = derived.length > 0 || mapping.attributes.values.length > 0 || mapping.takesAnyAttribute;
    const nil = isNillable && hasAttributes ? [enclosed(`${helpers.use('Nil')}<`, union(values), '>')] : [];
    if (hasDefault && mapping.form && !this.spell(mapping.form).includes('string')) {
      if (hasAttributes) values = [enclosed(`${helpers.use('Defaulted')}<`, union(values), '>')];
      if (mapping.isBare || (this.reading && !needsAttribute)) values = [...values, "''"];
    }
    return [...values, ...nil, ...(isNillable && !needsAttribute ? ['null'] : [])];
  }

  /** The documentation of an element where it stands, or else that of its type. */
  documentationAt({ documentation, declarations: [element] }: ChildMember): string {
    return documentation || this.documentationOf(element) || this.documentationOf(element.type);
  }

  private documentationOf(component: SchemaElement | SchemaAttribute | SchemaType): string {
    return this.context.model.descriptions?.get(component)?.documentation ?? '';
  }

  /** A type for writing has a name of its own only if it differs. */
  private nameOf(type: SchemaType): string | undefined {
    const { names } = this.context;
    const name = names.of(type);
    if (name === undefined || this.reading === undefined) return name;
    let input = this.inputNames.get(type);
    if (input === undefined) {
      const isSame = isPlain(mappingOf(type)) && `${this.definitionOf(type)}` === `${this.reading.definitionOf(type)}`;
      input = isSame ? name : names.take(`${name}Input`);
      this.inputNames.set(type, input);
    }
    return input;
  }

  private refer(type: SchemaType): string[] {
    const name = this.nameOf(type);
    return name === undefined ? this.definitionOf(type) : [name];
  }

  private definitionOf(type: SchemaType): string[] {
    if (type.kind === 'simple') return this.spell(formOf(type));
    const mapping = mappingOf(type);
    const text = type.simpleType ? this.refer(type.simpleType) : ['string'];
    if (isPlain(mapping)) return text;
    const members = mapping.attributes.values.map((member) => this.attribute(member));
    if (mapping.takesAnyAttribute) members.push(this.otherAttributes(mapping));
    if (mapping.content === 'text')
      members.push(this.property(TEXT_KEY, text, !this.reading || mapping.form !== undefined));
    else if (mapping.content === 'mixed' && this.reading) members.push(this.property(TEXT_KEY, text, false));
    const object = this.object(mapping, presenceOf(mapping), members) ?? this.context.helpers.use('Empty');
    const takesText = this.reading && mapping.content !== 'elements' && !this.needsAttribute(mapping);
    return mapping.isBare || takesText ? [...text, object] : [object];
  }

  /** Writing supplies a required attribute that has a fixed value. */
  private needsAttribute({ attributes }: Mapping): boolean {
    return attributes.values.some(({ use, isFixed }) => use.isRequired && !(isFixed && this.reading));
  }

  /** `undefined` for an object without keys. */
  private object(mapping: Mapping, { keys, choices }: Presence, first: readonly string[] = []): string | undefined {
    const { helpers } = this.context;
    const members = [...first, ...[...keys].map(([key, isRequired]) => this.child(mapping, key, isRequired))];
    const parts = choices.map((branches) => {
      const types = branches.map((branch) => compact(this.object(mapping, branch) ?? helpers.use('Nothing')));
      return this.choice(mapping, types);
    });
    return (members.length > 0 ? [block(members), ...parts] : parts).join(' & ') || undefined;
  }

  private choice({ byKey }: Mapping, branches: readonly string[]): string {
    const helper = INHERITED_KEYS.some((key) => byKey.has(key)) ? 'InheritingChoice' : 'Choice';
    return enclosed(`${this.context.helpers.use(helper)}<`, union(branches), '>');
  }

  private child(mapping: Mapping, key: string, isRequired: boolean): string {
    if (key === CONTENT_KEY) return this.property(key, [this.arrayOf(this.contentItems(mapping))], isRequired);
    if (key === ANY_KEY) return this.property(key, [this.arrayOf(this.trees())], isRequired);
    const member = mapping.byKey.get(key) as ChildMember;
    const values = member.isArray ? [this.arrayOf(this.valuesOf(member))] : this.valuesOf(member);
    return docComment(this.documentationAt(member)) + this.property(key, values, isRequired);
  }

  private contentItems(mapping: Mapping): string[] {
    const items = mapping.children.values
      .filter(({ place }) => place !== 'key')
      .map(
        (member) => docComment(this.documentationAt(member)) + this.property(member.key, this.valuesOf(member), true),
      )
      .map((member) => compact(block([member])));
    return [
      ...(mapping.content === 'mixed' ? ['string'] : []),
      ...(items.length > 1 ? [this.choice(mapping, items)] : items),
      ...(mapping.wildcard && mapping.wildcard.place !== 'key' ? this.trees() : []),
    ];
  }

  private attribute({ key, use, form, isFixed }: AttributeMember): string {
    const { attribute, valueConstraint } = use;
    const fixed = valueConstraint?.kind === 'fixed' && form.kind === 'string' ? valueConstraint.text : undefined;
    const values =
      fixed === undefined ? this.refer(form.type) : [literal(normalize(fixed, form.type.facets.whiteSpace))];
    const text = use.documentation || this.documentationOf(attribute) || this.documentationOf(attribute.type);
    const note = valueConstraint && !use.isRequired ? `Without it, the schema assumes "${valueConstraint.text}".` : '';
    return docComment(`${text}\n\n${note}`) + this.property(key, values, use.isRequired && !(isFixed && this.reading));
  }

  /** The index signature must also allow the declared attributes that have their namespace in their key. */
  private otherAttributes({ attributes }: Mapping): string {
    const globals = this.context.model.attributes.values.filter(({ namespaceURI }) => namespaceURI !== XSI_NAMESPACE);
    const values = [
      'string',
      ...globals.flatMap(({ type }) => (type.hasQNames ? this.spell(formOf(type)) : [])),
      ...attributes.values.flatMap(({ key, form }) => (key.startsWith('@{') ? this.refer(form.type) : [])),
    ];
    return `${followedBy(`[attribute: \`@{\${string}}\${string}\`]:`, union([...values, 'undefined']))};`;
  }

  /** `undefined` is spelled out for writing, since the option `exactOptionalPropertyTypes` would refuse it. */
  private property(key: string, values: readonly string[], isRequired: boolean): string {
    const inherited = INHERITED_KEYS.includes(key) ? [`${this.context.names.global('Object')}[${literal(key)}]`] : [];
    const type = union(isRequired ? values : [...values, ...inherited, ...(this.reading ? ['undefined'] : [])]);
    return `${followedBy(`${propertyName(key)}${isRequired ? '' : '?'}:`, type)};`;
  }

  private arrayOf(values: readonly string[]): string {
    const type = union(values);
    if (this.reading) return enclosed(`${this.context.helpers.use('Many')}<`, type, '>');
    return values.length > 1 ? enclosed('(', type, ')[]') : `${type}[]`;
  }

  private trees(): string[] {
    const { helpers } = this.context;
    return this.reading ? [helpers.use('XMLElement'), helpers.use('XMLTemplate')] : [helpers.use('XMLTreeElement')];
  }

  /** The name of the union of a type and those that an `xsi:type` can put in its place. */
  private unionOf(declared: SchemaType, derived: readonly SchemaType[]): string {
    const { helpers, names } = this.context;
    const variants = (isAbstract(declared) ? derived : [declared, ...derived]).map((type) => {
      const name = `${helpers.use('QName')}<${literal(type.namespaceURI)}, ${literal(type.localName ?? '')}>`;
      const tag = `${literal(TYPE_KEY)}${type === declared ? '?' : ''}: ${name}`;
      if (isEmpty(mappingOf(type))) return `{ ${tag} }`;
      if (!isPlain(mappingOf(type))) return `(${this.nameOf(type)} & { ${tag} })`;
      return `${type === declared ? `${this.nameOf(type)} | ` : ''}{ ${tag}; ${literal(TEXT_KEY)}: ${this.nameOf(type)} }`;
    });
    const definition = union(variants);
    let known = this.unions.get(definition);
    if (known === undefined) {
      const base = names.of(declared) as string;
      const name = names.take(joined('any', base) + (this.reading ? 'Input' : ''));
      const comment = docComment(`\`${base}\`, or a type that is derived from it and that \`xsi:type\` names.`);
      known = { name, declaration: `${comment}${followedBy(`export type ${name} =`, definition)};` };
      this.unions.set(definition, known);
    }
    return known.name;
  }

  /** The values of a simple type, written out. */
  private spell(form: ValueForm): string[] {
    const [read, ...written] = this.spellBoth(form);
    if (form.keepsSpelling) return this.reading ? ['string', ...read, ...written] : ['string'];
    return this.reading ? [...read, ...written] : read;
  }

  private spellBoth(form: ValueForm): [read: string[], ...written: string[]] {
    const { helpers, names, integers } = this.context;
    const { kind, type, item } = form;
    const scalar = SCALARS[kind];
    if (scalar) return [[scalar[0]], ...scalar.slice(1)];
    if (kind === 'wide-integer') return [[integers], 'number', 'bigint'];
    if (kind === 'date') return [['string'], names.global('Date')];
    if (kind === 'hex' || kind === 'base64') return [[names.global('Uint8Array')]];
    if (kind === 'name') return [[helpers.use('QName')]];
    if (item) return [[this.arrayOf(item.keepsSpelling ? this.spell(item) : this.refer(item.type))]];
    if (kind === 'union') {
      const members = form.members.filter(
        (member) => member.type.hasQNames || (this.reading && member.kind !== 'string'),
      );
      return [['string', ...members.flatMap((member) => this.spell(member))]];
    }
    const { enumeration } = type.facets;
    if (enumeration === undefined || type.primitive === 'duration') return [['string']];
    return [[...enumeration.values()].map((text) => literal(normalize(text, type.facets.whiteSpace)))];
  }
}

/** Whether a value is never an object of attributes and text, `xsi:type` aside. */
function isPlain(mapping: Mapping): boolean {
  return mapping.isBare && !mapping.takesAnyAttribute;
}

function isEmpty({ content, byKey, takesAnyAttribute }: Mapping): boolean {
  return content === 'elements' && byKey.size === 0 && !takesAnyAttribute;
}

/** An object type on one line, if it has one member without a comment. */
function compact(type: string): string {
  return type.replace(/^\{\n {2}(.*);\n\}$/, '{ $1 }');
}

/** What a simple type demands that its TypeScript type cannot. */
function describeFacets({ builtIn, facets, base }: SimpleType): string {
  if (facets.enumeration && base?.primitive === 'string') return '';
  // The name of the built-in type stands for its facets.
  const implied = builtInType(builtIn)?.facets;
  const own = SHOWN_FACETS.filter((name) => facets[name] !== undefined && facets[name] !== implied?.[name]);
  const limits = own.map((name) => `${name} ${facets[name]}`);
  const patterns = facets.patterns.map((list) => `pattern ${list.map(({ source }) => `\`${source}\``).join(' or ')}`);
  return [...(builtIn === 'anySimpleType' ? [] : [`\`xs:${builtIn}\``]), ...limits, ...patterns].join(', ');
}
