// The types of `Schema`'s methods, as they follow from its type argument.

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

/** An object with one of the keys of `Roots`. The others can be asked for, and are `undefined`. */
export type OneRoot<Roots> = string extends keyof Roots
  ? Roots
  : { [Key in keyof Roots]: Pick<Roots, Key> & { [Other in Exclude<keyof Roots, Key>]?: undefined } }[keyof Roots];

/** What `stringify` takes. */
export type DocumentInput<Roots> = string extends keyof Roots ? object : OneRoot<Roots>;

/** What `write` takes: under each key, one element or several. */
export type ElementsInput<Elements> = string extends keyof Elements
  ? object
  : { [Key in keyof Elements]?: Elements[Key] | (Iterable<Elements[Key]> & object) | undefined };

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
