// Strings come in so many inner forms that, once a process has read several kinds of document, a property look-up on
// them is neither cached nor inlined. The code that runs for every tag avoids the look-up.

/** To be used with `call`. */
export const { charCodeAt, indexOf, slice } = String.prototype;

/** `text.length`, where the engine can be sure that it has a string. */
export const lengthOf = (text: string): number => `${text}`.length;
