/** Thrown for whatever the scanner leaves to the parser. Made once, since its stack is of no use. */
export const UNSURE = new Error('unsure');

export function giveUp(): never {
  throw UNSURE;
}
