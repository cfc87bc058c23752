// Fitting text into labels.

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

/** Breaks at spaces. A word longer than the width gets a line of its own. */
export function wrap(text: string, width: number): string[] {
  return oneLine(text).match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S+`, 'g')) ?? [];
}
