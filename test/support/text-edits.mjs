// LSP's positions and edits, on text whose lines end in LF or CR LF.

export function offsetAt(text, { line, character }) {
  return text.split('\n', line).reduce((offset, each) => offset + each.length + 1, character);
}

export function positionAt(text, offset) {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length - 1, character: lines.at(-1).length };
}

/** Takes the marks « and » out of a text, and gives the ranges that they enclosed. */
export function marked(fixture) {
  const text = fixture.replace(/[«»]/g, '');
  const places = Array.from(fixture.matchAll(/[«»]/g), ({ index }, before) => positionAt(text, index - before));
  return { text, ranges: places.flatMap((start, at) => (at % 2 === 0 ? [{ start, end: places[at + 1] }] : [])) };
}

export function textIn(text, { start, end }) {
  return text.slice(offsetAt(text, start), offsetAt(text, end));
}

/** Takes edits in order. */
export function applied(text, edits) {
  return edits.reduceRight(
    (result, { range, newText }) =>
      result.slice(0, offsetAt(text, range.start)) + newText + result.slice(offsetAt(text, range.end)),
    text,
  );
}
