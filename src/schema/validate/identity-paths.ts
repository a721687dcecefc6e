// The paths of selectors and fields (Part 1 §3.11.6). They are matched backwards against the open elements, so they
// need no state.
import type { IdentityBranch, IdentityNameTest, IdentityPath } from '../model/components.js';
import type { ComponentName } from '../model/name-map.js';
import type { Frame } from './frame.js';

/** Whether `path` goes as deep as `frame`, from the element of `start`. */
export function reaches({ branches }: IdentityPath, start: Frame, frame: Frame): boolean {
  return branches.some(({ isAnyDepth, steps }) => isAnyDepth || steps.length >= frame.depth - start.depth);
}

/** Whether `path` leads from `start` to the element of `frame`, or to that element's `attribute` if one is given. */
export function selects({ branches }: IdentityPath, start: Frame, frame: Frame, attribute?: ComponentName): boolean {
  for (const branch of branches) {
    const test = branch.attribute;
    const endsRight = test && attribute ? passes(test, attribute) : test === attribute;
    if (endsRight && leadsTo(branch, start, frame)) return true;
  }
  return false;
}

/** Whether `path` can only lead to attributes of the element where it starts. */
export function isOnTag({ branches }: IdentityPath): boolean {
  return branches.every(({ isAnyDepth, steps, attribute }) => !isAnyDepth && steps.length === 0 && attribute);
}

function leadsTo({ isAnyDepth, steps }: IdentityBranch, start: Frame, frame: Frame): boolean {
  const distance = frame.depth - start.depth;
  if (isAnyDepth ? distance < steps.length : distance !== steps.length) return false;
  let open = frame;
  for (let index = steps.length - 1; index >= 0; index--, open = open.parent as Frame) {
    if (!passes(steps[index], open)) return false;
  }
  return true;
}

function passes(test: IdentityNameTest, { namespaceURI, localName }: ComponentName): boolean {
  return (test.localName ?? localName) === localName && (test.namespaceURI ?? namespaceURI) === namespaceURI;
}
