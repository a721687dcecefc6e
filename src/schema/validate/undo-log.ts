/** The changes to tables of IDs and keys that a rejected call must take back. While reading, it holds nothing. */
export class UndoLog {
  /** Whether a change can still be taken back. */
  isRecording = false;
  private readonly undos: (() => void)[] = [];

  /** A mark for `undoTo`. */
  get size(): number {
    return this.undos.length;
  }

  /** Sets a property. */
  assign<Holder, Name extends keyof Holder>(holder: Holder, name: Name, value: Holder[Name]): void {
    if (this.isRecording) {
      const before = holder[name];
      this.undos.push(() => {
        holder[name] = before;
      });
    }
    holder[name] = value;
  }

  /** Sets an entry of a map, or deletes it if `value` is `undefined`. */
  put<Key, Value>(map: Map<Key, Value>, key: Key, value: Value | undefined): void {
    if (this.isRecording) {
      const before = map.get(key);
      this.undos.push(() => put(map, key, before));
    }
    put(map, key, value);
  }

  /** Takes back the changes made since the log had `size`. */
  undoTo(size: number): void {
    while (this.undos.length > size) this.undos.pop()?.();
  }

  /** Makes all changes final. */
  stop(): void {
    this.isRecording = false;
    if (this.undos.length > 0) this.undos.length = 0;
  }
}

function put<Key, Value>(map: Map<Key, Value>, key: Key, value: Value | undefined): void {
  if (value === undefined) map.delete(key);
  else map.set(key, value);
}
