import type { Lines } from '../../contracts/internal-cursor.js';
import { setOwn } from '../../engine/records.js';
import { detach } from '../../engine/strings.js';
import { contentItem } from '../../object/child-log.js';
import { CONTENT_KEY } from '../../object/options.js';
import type { Frame } from '../validate/frame.js';
import type { ChildMember, Mapping } from './mapping.js';

/** The keys of an object, and their values. */
export type Members = Record<string, unknown>;

/** The `rank` of an object whose declared children and wildcard elements alternate, so that all go to `#content`. */
const INTERLEAVED = -1;

/** An element that is being read as an object, and has not ended yet. */
export class OpenObject {
  /** Absent while it has no attribute and no child. */
  members: Members | undefined = undefined;
  content: unknown[] | undefined = undefined;
  /** The text since its last tag. */
  text = '';
  /** Where it starts, if it has a value that a number may be too small for. */
  place: { readonly lines: Lines; readonly position: number } | undefined = undefined;
  /** The member of its last declared child. */
  private previous: ChildMember | undefined = undefined;
  /** The rank of its last child that can be in `#content`, or `INTERLEAVED`. */
  private rank = 0;

  /** The outermost has no `parent`, and is no `member` of one. */
  constructor(
    readonly parent: OpenObject | undefined,
    readonly member: ChildMember | undefined,
    readonly frame: Frame,
    readonly mapping: Mapping,
  ) {}

  /** The member that its next child belongs to. */
  memberFor(child: Frame): ChildMember {
    if (child.parentState?.term?.kind !== 'element') return this.mapping.wildcard as ChildMember;
    this.previous = this.mapping.childByName(child, this.previous);
    return this.previous;
  }

  /** Whether the key of `member` has room for one value, and has that. */
  isFull({ key, isArray }: ChildMember): boolean {
    return !isArray && this.members !== undefined && Object.hasOwn(this.members, key);
  }

  setAttribute(key: string, value: unknown): void {
    this.members ??= {};
    this.members[key] = value;
  }

  /** Ends the text before a child or after the last. It counts only in mixed content. */
  endText(): void {
    if (this.mapping.content === 'mixed') this.items().push(detach(this.text));
    this.text = '';
  }

  add(member: ChildMember, value: unknown): void {
    if (member.place !== 'key' && this.addToContent(member, value)) return;
    this.members ??= {};
    const { members } = this;
    const { key } = member;
    if (!member.isArray) setOwn(members, key, value);
    else {
      const earlier = members[key];
      // An inherited member such as `constructor` is no array.
      if (Array.isArray(earlier)) earlier.push(value);
      else setOwn(members, key, [value]);
    }
  }

  /** Returns false if the child belongs under its key. */
  private addToContent(member: ChildMember, value: unknown): boolean {
    if (member.rank < this.rank && this.mapping.wildcard?.place === 'either') this.interleave();
    if (this.rank !== INTERLEAVED) {
      this.rank = member.rank;
      if (member.place === 'either') return false;
    }
    this.items().push(itemOf(member, value));
    return true;
  }

  private items(): unknown[] {
    this.members ??= {};
    this.content ??= this.members[CONTENT_KEY] = [];
    return this.content;
  }

  /** Moves the children that had their keys beside a wildcard to `#content`. So far they have all come by rank. */
  private interleave(): void {
    const { mapping } = this;
    const content = this.items();
    const members = this.members as Members;
    const ranked = content.map((item) => {
      const { rank } = mapping.byKey.get(Object.keys(item as Members)[0]) as ChildMember;
      return { rank, item };
    });
    for (const member of [...mapping.children.values, mapping.wildcard as ChildMember]) {
      if (member.place !== 'either' || !Object.hasOwn(members, member.key)) continue;
      const values = member.isArray ? (members[member.key] as unknown[]) : [members[member.key]];
      for (const value of values) ranked.push({ rank: member.rank, item: itemOf(member, value) });
      delete members[member.key];
    }
    for (const [index, { item }] of ranked.sort((a, b) => a.rank - b.rank).entries()) content[index] = item;
    this.rank = INTERLEAVED;
  }
}

function itemOf(member: ChildMember, value: unknown): unknown {
  return member.name === undefined ? value : contentItem(member.key, value);
}
