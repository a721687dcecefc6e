import type { AttributeSpan, TagAttributes } from '../../contracts/internal-cursor.js';
import type { ReaderAttribute } from '../../contracts/xml-reader.js';
import { XMLNS_NAMESPACE } from '../../namespaces/bindings.js';
import { type Limits, tooManyAttributes } from '../../options/reader-options.js';
import type { Faults } from '../input/input.js';
import { skipSpace, type TableName } from './name-table.js';

/** Up to this many attributes, a scan finds a repeated one faster than a set does. */
export const MOST_SCANNED = 16;

/**
 * The attributes and namespace declarations of the last start tag, in source order. They are kept in reused arrays,
 * and become objects only on request.
 */
export class AttributeList implements TagAttributes {
  count = 0;
  readonly names: TableName[] = [];
  readonly values: string[] = [];
  /** The namespaces of those that have a prefix and are not declarations, once the tag is resolved. */
  readonly uris: string[] = [];
  usesNamespaces = false;
  specifiedCount = 0;
  /** Whether any is a declaration or has the prefix `xml`, and so bears on the elements inside. */
  isInherited = false;
  /** The bits of the names so far. */
  private bits = 0;
  private readonly faults: Faults;
  private readonly limits: Limits;
  /** Up to this many attributes, neither the limit nor the set is needed. */
  private readonly mostUsual: number;
  private seen: Set<string> | undefined = undefined;

  constructor(faults: Faults, limits: Limits) {
    this.faults = faults;
    this.limits = limits;
    this.mostUsual = Math.min(MOST_SCANNED, limits.attributes);
  }

  clear(): void {
    this.count = 0;
    this.bits = 0;
    this.specifiedCount = 0;
    this.usesNamespaces = this.isInherited = false;
  }

  uriAt(index: number): string {
    const { prefix, declares } = this.names[index];
    return declares !== undefined ? XMLNS_NAMESPACE : prefix === '' ? '' : this.uris[index];
  }

  /** The attributes, without the declarations. */
  toObjects(): ReaderAttribute[] {
    // An array that grows would take room for 17. The exact size gains 9% on reading records.
    const attributes = new Array<ReaderAttribute>(this.count);
    let length = 0;
    for (let at = 0; at < this.count; at++) {
      const { name, localName, prefix, declares, usesNamespaces } = this.names[at];
      if (declares !== undefined) continue;
      const specified = at < this.specifiedCount;
      const namespaceURI = usesNamespaces ? this.uris[at] : '';
      attributes[length++] = { name, localName, prefix, namespaceURI, value: this.values[at], specified };
    }
    if (length < this.count) attributes.length = length;
    return attributes;
  }

  /** Finds the specified attributes again in the `source` of their tag, from the end of its name at `from`. */
  spansIn(source: string, from: number): AttributeSpan[] {
    let valueEnd = from - 1;
    return this.names.slice(0, this.specifiedCount).map(({ length }) => {
      const start = skipSpace(source, valueEnd + 1);
      const span = { start, nameEnd: start + length, ...valueSpan(source, start + length) };
      valueEnd = span.valueEnd;
      return span;
    });
  }

  /** Takes out the attribute at `index`, as a repair. */
  remove(index: number): void {
    if (index < this.specifiedCount) this.specifiedCount--;
    for (const list of [this.names, this.values, this.uris]) list.splice(index, 1);
    this.count--;
    if (this.count === 0) this.clear();
  }

  has({ name, bit }: TableName): boolean {
    return (this.bits & bit) !== 0 && this.search(name);
  }

  private search(name: string): boolean {
    const { names, count } = this;
    if (count > MOST_SCANNED) return (this.seen as Set<string>).has(name);
    for (let at = 0; at < count; at++) if (names[at].name === name) return true;
    return false;
  }

  /** Adds an attribute that is not there yet. `index` is its place, for an error. */
  add(name: TableName, value: string, index: number): void {
    const at = this.count++;
    if (at >= this.mostUsual) this.addUnusual(name, at, index);
    this.bits |= name.bit;
    this.names[at] = name;
    this.values[at] = value;
    if (name.usesNamespaces) {
      this.usesNamespaces = true;
      if (name.declares !== undefined || name.prefix === 'xml') this.isInherited = true;
    }
  }

  private addUnusual({ name }: TableName, at: number, index: number): void {
    if (at >= this.limits.attributes) throw this.faults.locate(tooManyAttributes(this.limits), index);
    if (at === MOST_SCANNED || !this.seen) this.seen = new Set(this.names.slice(0, at).map((other) => other.name));
    this.seen.add(name);
  }
}

/** The value that follows the name which ends at `nameEnd`, in a tag that is known to be well-formed. */
export function valueSpan(text: string, nameEnd: number): { valueStart: number; valueEnd: number } {
  const valueStart = skipSpace(text, text.indexOf('=', nameEnd) + 1) + 1;
  return { valueStart, valueEnd: text.indexOf(text[valueStart - 1], valueStart) };
}
