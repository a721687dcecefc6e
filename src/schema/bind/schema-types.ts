// The types of `Schema`'s methods, as they follow from its type argument.
import type { XMLElement } from '../../elements/xml-element.js';
import type { XMLPath } from '../../path/path.js';
import type { ExpandedName, Name } from '../../syntax/names.js';

/**
 * The type argument of `compileSchema` and `loadSchema`, which `xmlwright types` generates. Each member goes from the
 * key of an element to the type of its value. Nothing checks that it fits the schema.
 */
export interface SchemaTypes {
  /** The roots, as they are read. */
  roots: Record<string, unknown>;
  /** The roots, as they can be written. */
  rootInputs: Record<string, unknown>;
  /** All elements, as they are read. */
  elements: Record<string, unknown>;
  /** All elements, as they can be written. */
  elementInputs: Record<string, unknown>;
}

/** What an object has under a key that it was not given. Every object inherits `constructor` and a few more. */
// biome-ignore lint/complexity/noBannedTypes: these are the members of Object
type Absent<Key> = Object[Key & keyof Object] | undefined;

/** An object with one of the keys of `Roots`. The others can be asked for, and are `undefined`. */
export type OneRoot<Roots> = string extends keyof Roots
  ? Roots
  : { [Key in keyof Roots]: Pick<Roots, Key> & { [Other in Exclude<keyof Roots, Key>]?: Absent<Other> } }[keyof Roots];

/** A document as the generated types have it. Without the `infer`, a typed schema would be no plain `Schema`. */
export type PlainDocument<Types> = Types extends { rootInputs: infer Roots }
  ? string extends keyof Roots
    ? object
    : OneRoot<Roots>
  : never;

/** What `stringify` takes. `Empty` is `null` under the option `omitEmpty`. */
export type DocumentInput<Roots, Empty = never> = string extends keyof Roots
  ? object
  : OneRoot<{ [Key in keyof Roots]: OneElement<Roots[Key], Empty, SchemaLocations> }>;

/** What `write` takes: under each key, one element or several. */
export type ElementsInput<Elements, Empty = never> = string extends keyof Elements
  ? object
  : { [Key in keyof Elements]?: OneOrMany<OneElement<Elements[Key], Empty, SchemaLocations> | Empty> | Absent<Key> };

/** `null` where the option `omitEmpty` may be set. */
export type NullIf<OmitsEmpty> = true extends OmitsEmpty ? null : never;

type OneOrMany<Item> = Item | (Iterable<Item> & object);

interface SchemaLocations {
  '@xsi:schemaLocation'?: string | undefined;
  '@xsi:noNamespaceSchemaLocation'?: string | undefined;
}

/** An element of a tree or of an edited document. Its other members would pass for keys in a misspelt object. */
type ElementValue = Pick<XMLElement, 'writeTo' | 'namespaceURI' | 'localName'>;
/** An instance that stands for a string or a number, such as a decimal. A `Date` is not one. */
type Convertible<Value> = Value extends string | number | bigint
  ? { toJSON(): string | number; getTime?: never }
  : never;
/** The values that are not taken apart. */
type Whole =
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | Date
  | Uint8Array
  | ExpandedName
  | { writeTo: unknown }
  | ((...parts: never) => unknown);

/**
 * All that writing takes for an element whose generated type is `Value`. The generated types stay narrow, so that a
 * program can read and change its own objects without asking at each step whether it has met a tree.
 */
type OneElement<Value, Empty, More = unknown> = Value | ElementValue | Convertible<Value> | Wider<Value, Empty, More>;

type Wider<Value, Empty, More> = Value extends Whole
  ? Value extends string | number | bigint | boolean | Date | Uint8Array
    ? { '#text': Value; '@xsi:type'?: Name | undefined } & More
    : never
  : Value extends Iterable<infer Item>
    ? Iterable<Item | Convertible<Item>> & object
    : string extends keyof Value
      ? { '@xsi:type'?: Name | undefined } & More
      : { [Key in keyof Value]: WiderMember<Key, Value[Key], Empty> } & Retyped<Value> & More;

/** An `xsi:type` may repeat the declared type, also where none is derived from that. */
type Retyped<Value> = '@xsi:type' extends keyof Value ? unknown : { '@xsi:type'?: Name | undefined };

type WiderMember<Key, Value, Empty> =
  | Value
  | (undefined extends Value ? Empty : Key extends '#text' ? Empty : never)
  | (Key extends '@xsi:type'
      ? Extract<Value, ExpandedName>['localName']
      : Key extends `@${string}` | '#text'
        ? Convertible<Value>
        : WiderChild<NonNullable<Value>, Empty>);

type WiderChild<Value, Empty> = Value extends Uint8Array | string
  ? OneElement<Value, Empty>
  : Value extends Iterable<infer Item>
    ? (Iterable<OneElement<Item, Empty> | Empty> & object) | ElementValue
    : OneElement<Value, Empty>;

/** What is read where the option `onFault` has the type `OnFault`, which is `unknown` if the options lack it. */
export type PartialIf<OnFault, Value> = unknown extends OnFault
  ? Value
  : [OnFault] extends [undefined]
    ? Value
    : DeepPartial<Value>;

/** What is read under `onFault`: any key may be absent, at every depth. */
export type DeepPartial<Value> = Value extends Whole
  ? Value
  : Value extends readonly (infer Item)[]
    ? DeepPartial<Item>[]
    : Value extends object
      ? { [Key in keyof Value]?: DeepPartial<Value[Key]> }
      : Value;

/** Several kinds of record, as `readObjects` takes them: the path of each, by a key of your choice. */
export type RecordKinds = Readonly<Record<string, XMLPath | Name>>;

/** A record of one of several kinds. */
export type RecordOf<Elements, Kinds, OnFault> = OneRoot<{
  -readonly [Kind in keyof Kinds]: PartialIf<OnFault, ValueAt<Elements, Kinds[Kind]>>;
}>;

/** The value of the elements that a path leads to, as far as its text tells. */
export type ValueAt<Elements, Path> = Path extends readonly [infer Text, ...unknown[]]
  ? ValueAt<Elements, Text>
  : Path extends { localName: infer LocalName }
    ? ValueAt<Elements, LocalName>
    : Path extends `${infer Before}[${string}]${infer After}`
      ? ValueAt<Elements, `${Before}${After}`>
      : Path extends `${string}${'/' | ':'}${infer Rest}`
        ? ValueAt<Elements, Rest>
        : Path extends keyof Elements
          ? Elements[Path]
          : unknown;
