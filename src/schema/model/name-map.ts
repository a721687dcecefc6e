/** The name of a component. */
export interface ComponentName {
  /** `''` for none. */
  readonly namespaceURI: string;
  readonly localName: string;
}

interface Entry<Value> {
  readonly namespaceURI: string;
  readonly value: Value;
  /** The next entry with the same local name. */
  readonly next: Entry<Value> | undefined;
}

/** A map by expanded name. Few names share a local name, so a look-up is one hash and builds no string. */
export class NameMap<Value> {
  private readonly entries = new Map<string, Entry<Value>>();
  private readonly list: Value[] = [];

  /** The values, in the order in which they were added. */
  get values(): readonly Value[] {
    return this.list;
  }

  /** The value of this name. */
  get(namespaceURI: string, localName: string): Value | undefined {
    let entry = this.entries.get(localName);
    while (entry !== undefined && entry.namespaceURI !== namespaceURI) entry = entry.next;
    return entry?.value;
  }

  /** The value of a name with this local name, in whatever namespace. */
  getNamesake(localName: string): Value | undefined {
    return this.entries.get(localName)?.value;
  }

  /** The value of this name, which `create` makes if there is none. */
  obtain(name: ComponentName, create: () => Value): Value {
    let value = this.get(name.namespaceURI, name.localName);
    if (value === undefined) {
      value = create();
      this.add(name, value);
    }
    return value;
  }

  /** Adds a name that the map does not have. */
  add({ namespaceURI, localName }: ComponentName, value: Value): void {
    this.entries.set(localName, { namespaceURI, value, next: this.entries.get(localName) });
    this.list.push(value);
  }
}
