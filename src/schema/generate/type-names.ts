import type { SchemaModel, SchemaType } from '../model/components.js';
import type { Origin } from './needs.js';

/** What cannot name a type in a module, or cannot be used as one, and the one value that the module imports. */
const RESERVED =
  'abstract any as asserts await bigint boolean break case catch class const continue debugger default delete do else ' +
  'enum export extends false finally for function globalThis if implements import in infer instanceof interface ' +
  'intrinsic keyof let never new null number object package private protected public readonly return static string ' +
  'super switch symbol this throw true try typeof undefined unique unknown var void while with yield compileSchema';

/** The names in a module. Those of the schema are given out first, so that they are the ones to stay as they are. */
export class TypeNames {
  private readonly taken = new Set(RESERVED.split(' '));
  private readonly names = new Map<SchemaType, string>();

  /** `origins` has the types that get a name, those nearest to a root first. */
  constructor(model: SchemaModel, origins: ReadonlyMap<SchemaType, Origin>) {
    const wanted = (type: SchemaType): string =>
      identifier(type.localName ?? origins.get(type)?.owner?.localName ?? '');
    for (const type of origins.keys()) {
      if (!this.taken.has(wanted(type))) this.names.set(type, this.take(wanted(type)));
    }
    for (const [type, { owner, parent }] of origins) {
      if (this.names.has(type)) continue;
      const prefix = model.prefixes.get((type.localName === undefined && owner ? owner : type).namespaceURI);
      const parentName = parent && this.names.get(parent);
      const name = wanted(type);
      const choices = (type.localName === undefined ? [parentName, prefix] : [prefix, parentName]).flatMap((front) =>
        front ? joined(identifier(front), name) : [],
      );
      this.names.set(type, this.take(choices.find((choice) => !this.taken.has(choice)) ?? name));
    }
  }

  /** The name of a type, unless it is written out where it is used. */
  of(type: SchemaType): string | undefined {
    return this.names.get(type);
  }

  /** A name that nothing else has: `wanted`, or that with a number. */
  take(wanted: string): string {
    let name = wanted;
    for (let number = 2; this.taken.has(name); number++) name = `${wanted}${number}`;
    this.taken.add(name);
    return name;
  }

  /** How to refer to a type of JavaScript's own, which one of the schema's may hide. */
  global(name: string): string {
    return this.taken.has(name) ? `globalThis.${name}` : name;
  }
}

/** `name` after `front`, starting in the case that `name` has. */
export function joined(front: string, name: string): string {
  const capitalized = (word: string): string => word.replace(/^[a-z]/, (letter) => letter.toUpperCase());
  return (/^[A-Z]/.test(name) ? capitalized(front) : front) + capitalized(name);
}

function identifier(name: string): string {
  return name.replace(/[^\p{L}\p{Nd}\p{Mn}\p{Mc}_]|[^\p{ID_Continue}]/gu, '_').replace(/^(?!_|\p{ID_Start})/u, '_');
}
