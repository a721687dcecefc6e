// The types that a module needs beside the schema's. It declares them itself, so that it relies on as little of this
// package as it can: a module is stored, and must go on working with every later release.
import { docComment } from './source-text.js';
import type { TypeNames } from './type-names.js';

/** For each, its doc comment and what follows its name. */
const DECLARED = {
  QName: [
    'A qualified name, without a prefix: writing chooses that.',
    '<URI extends string = string, Local extends string = string> = { namespaceURI: URI; localName: Local }',
  ],
  Many: ['An array, or any other iterable.', '<Item> = readonly Item[] | (%Iterable<Item> & object)'],
  Choice: [
    'One branch of a choice. The keys of the other branches are absent.',
    `<Branch, Keys extends string | number | symbol = Branch extends unknown ? keyof Branch : never> =
  Branch extends unknown ? Branch & { [Key in %Exclude<Keys, keyof Branch>]?: undefined } : never`,
  ],
  InheritingChoice: [
    'One branch of a choice. The keys of the other branches are absent, or have what every object inherits.',
    `<Branch, Keys extends string | number | symbol = Branch extends unknown ? keyof Branch : never> =
  Branch extends unknown
    ? Branch & { [Key in %Exclude<Keys, keyof Branch>]?: %Object[Key & keyof %Object] | undefined }
    : never`,
  ],
  Nothing: ['No attribute and no child.', ' = { [Key in never]: never }'],
  Empty: ['An element that holds nothing.', ' = { [key: string]: undefined }'],
  Nil: [
    'An element with `xsi:nil` beside other attributes.',
    `<Value> = Value extends object
  ? { '@xsi:nil': true } & { [Key in keyof Value as Key & \`@\${string}\`]: Value[Key] } & {
      [Key in %Exclude<keyof Value, \`@\${string}\`>]?: %Object[Key & keyof %Object] | undefined;
    }
  : never`,
  ],
  Defaulted: [
    'An element whose text can be empty, and then stands for its default.',
    "<Value> = { [Key in keyof Value]: Key extends '#text' ? Value[Key] | '' : Value[Key] }",
  ],
} as const;

/** For each, the entry that exports it. */
const IMPORTED = {
  XMLElement: 'xmlwright',
  XMLTemplate: 'xmlwright',
  XMLTreeElement: 'xmlwright',
  Schema: 'xmlwright/schema',
} as const;

/** A type that a module declares or imports if it uses it. */
export type Helper = keyof typeof DECLARED | keyof typeof IMPORTED;

/** The helpers of one module. */
export class Helpers {
  private readonly used = new Map<Helper, string>();

  constructor(private readonly names: TypeNames) {}

  /** The name of a helper in this module. */
  use(helper: Helper): string {
    const name = this.used.get(helper) ?? this.names.take(helper);
    this.used.set(helper, name);
    return name;
  }

  /** What to import from an entry. */
  importsFrom(entry: string): string[] {
    return this.usedOf(IMPORTED)
      .filter(([helper]) => IMPORTED[helper] === entry)
      .map(([helper, name]) => (helper === name ? name : `${helper} as ${name}`));
  }

  declarations(): string[] {
    return this.usedOf(DECLARED).map(([helper, name]) => {
      const [documentation, definition] = DECLARED[helper];
      const resolved = definition.replace(/%(\w+)/g, (_, global: string) => this.names.global(global));
      return `${docComment(documentation)}export type ${name}${resolved};`;
    });
  }

  private usedOf<Kind extends Helper>(table: Record<Kind, unknown>): [Kind, string][] {
    const helpers = (Object.keys(table) as Kind[]).filter((helper) => this.used.has(helper));
    return helpers.map((helper) => [helper, this.use(helper)]);
  }
}
