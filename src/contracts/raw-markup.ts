/** Whether markup that is not read may hold an element, and so the root. */
export function mayHoldElement(markup: string): boolean {
  return /<[^!?]/.test(markup);
}
