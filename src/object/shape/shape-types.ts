import type { ValueType } from '../conversions.js';

/** What to make of a text. */
type TextShape = 'string' | ValueType;

/** The keys of an object. One that ends in `?` may be missing, and a shape in brackets gives an array. */
export interface ObjectShape {
  readonly [key: string]: Shape | readonly [Shape];
}

/** The option `shape`: what to make of an element. Keep one in a variable with `as const satisfies Shape`. */
export type Shape = TextShape | ObjectShape;

interface NamedTypes {
  string: string;
  number: number;
  bigint: bigint;
  boolean: boolean;
  date: Date;
  base64: Uint8Array;
}

/** The type of what a shape gives. */
export type Shaped<Given> = Given extends keyof NamedTypes
  ? NamedTypes[Given]
  : Given extends (text: string) => infer Value
    ? Value
    : Given extends readonly [infer Item]
      ? Shaped<Item>[]
      : string extends keyof Given
        ? Record<string, unknown>
        : Merged<RequiredKeys<Given> & OptionalKeys<Given>>;

type RequiredKeys<Given> = {
  -readonly [Key in keyof Given as Key extends `${string}?` ? never : Key]: Shaped<Given[Key]>;
};
type OptionalKeys<Given> = {
  -readonly [Key in keyof Given as Key extends `${infer Name}?` ? Name : never]?: Shaped<Given[Key]>;
};
/** Editors show one object in place of an intersection. */
type Merged<Members> = { [Key in keyof Members]: Members[Key] } & {};
