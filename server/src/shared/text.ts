// Fitting text into labels and messages.

const HALF_CHARACTER = /\p{Surrogate}/u;

export function clipEnd(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, width - 1).replace(HALF_CHARACTER, '')}…` : text;
}

export function clipStart(text: string, width: number): string {
  return text.length > width ? `…${text.slice(1 - width).replace(HALF_CHARACTER, '')}` : text;
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** Whole sentences on one line or two. Only a single sentence that is longer than both is cut. */
export interface Passage {
  lines: [string] | [string, string];
  isCut: boolean;
}

/** As few passages as will hold the text. */
export function inTwoLines(text: string, width: number): Passage[] {
  const pieces: string[] = [];
  for (const sentence of oneLine(text).split(/(?<=[.?]) (?=\p{Lu})/u)) {
    const joined = `${pieces.at(-1)} ${sentence}`;
    if (pieces.length > 0 && !passageOf(joined, width).isCut) pieces[pieces.length - 1] = joined;
    else pieces.push(sentence);
  }
  return pieces.filter(Boolean).map((piece) => passageOf(piece, width));
}

/** It breaks after a sentence if it can, and else between words. */
function passageOf(text: string, width: number): Passage {
  if (text.length <= width) return { lines: [text], isCut: false };
  const spaces = Array.from(text.slice(0, width + 1).matchAll(/ /g), ({ index }) => index);
  const fitting = spaces.filter((at) => text.length - at - 1 <= width);
  const at = fitting.findLast((each) => '.?'.includes(text[each - 1])) ?? fitting.at(-1);
  if (at !== undefined) return { lines: [text.slice(0, at), text.slice(at + 1)], isCut: false };
  const first = text.slice(0, width).replace(HALF_CHARACTER, '');
  const rest = text.slice(first.length);
  return { lines: [first, clipStart(rest, width)], isCut: rest.length > width };
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : plural}`;
}

/** The first few words, and how many more there are. */
export function listed(words: string[], most = 8): string {
  const more = words.length - most;
  return words.slice(0, most).join(', ') + (more > 0 ? ` and ${formatCount(more)} more` : '');
}
