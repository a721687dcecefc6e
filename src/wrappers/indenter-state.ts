import type { Change } from './tapes.js';

/** An open element, or the top level, that is not known to be mixed. */
export interface Level {
  hasChild: boolean;
  lacksElement: boolean;
  /** Whether its children are all comments and instructions. */
  hasOnlyComments: boolean;
  /** The blank text since its last child. */
  blank: string;
  /** The blank text that it has had. Without any line break it separates words, as in `<b>a</b> <i>b</i>`. */
  blanks: 'none' | 'word space' | 'layout';
  /** The change before its first child, and the totals of the indenter at that point. */
  first: Change | undefined;
  size: number;
  blankSize: number;
}

/** The changes from `last` back to `first`, which are to be taken out of the tape. */
interface Undone {
  readonly first: Change;
  readonly last: Change;
  readonly previous: Undone | undefined;
}

/** Where the indenter stands. */
export interface IndenterState {
  /** The index of the innermost level. */
  top: number;
  /** The levels before this one are indented for good. */
  undecided: number;
  /** Whether the level at `undecided` has a child, so that the output from there on is held back. */
  isHolding: boolean;
  /** 0, or how many open elements go out unchanged, counted from the mixed one at `top`. */
  unchanged: number;
  last: Change | undefined;
  undone: Undone | undefined;
  // The characters of content, and those of blank text, since holding began.
  size: number;
  blankSize: number;
}

/** All that `Indenter.restore` needs. */
export type IndenterMark = readonly [IndenterState, Level];

/** A level without content. */
export const newLevel = (): Level => ({
  hasChild: false,
  lacksElement: false,
  hasOnlyComments: true,
  blank: '',
  blanks: 'none',
  first: undefined,
  size: 0,
  blankSize: 0,
});

/** Every change in `undone`. */
export function listOf(undone: Undone): Change[] {
  const changes: Change[] = [];
  for (let range: Undone | undefined = undone; range; range = range.previous) {
    for (let change = range.last; change !== range.first; change = change.previous as Change) changes.push(change);
    changes.push(range.first);
  }
  return changes;
}
