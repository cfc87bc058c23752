// The one place that decides line breaks and indentation: a group goes on one line if it fits, as in Wadler's printer.

const WIDTH = 100;
/** Indentation counts as this wide, so that the same lines break with tabs as with spaces. */
const LEVEL_WIDTH = 4;

/** Stands on both sides of a value until the code is printed. XML cannot hold it, and a literal would escape it. */
export const VALUE_MARK = '\0';

/** The string `'\n'` on its own is a line break that is always taken. No other string holds one. */
export type Doc = string | Doc[] | Break | Box;

/** Gives `flat` if its group is on one line, and otherwise `broken` and a new line. */
export type Break = { flat: string; broken: string };

interface Box {
  content: Doc;
  indents: boolean;
  /** Whether it holds a break that is always taken. */
  hard: boolean;
}

export const SPACE: Break = { flat: ' ', broken: '' };
export const SOFT: Break = { flat: '', broken: '' };
export const TRAILING_COMMA: Break = { flat: '', broken: ',' };

export function group(...content: Doc[]): Doc {
  return { content, indents: false, hard: hasHardBreak(content) };
}

export function indent(...content: Doc[]): Doc {
  return { content, indents: true, hard: hasHardBreak(content) };
}

export function join(separator: Doc, docs: Doc[]): Doc[] {
  return docs.flatMap((doc, index) => (index === 0 ? [doc] : [separator, doc]));
}

export function lines(docs: Doc[]): Doc {
  return join('\n', docs);
}

/** Puts empty lines between those that are not empty themselves. */
export function apart(docs: Doc[], blankLines = 1): Doc[] {
  const filled = docs.filter((doc) => !Array.isArray(doc) || doc.length > 0);
  return join(Array<Doc>(blankLines + 1).fill('\n'), filled);
}

/** Groups of lines, with an empty line between those that have any. */
export function paragraphs(...groups: Doc[][]): Doc {
  return apart(groups.map(lines));
}

/** Lines one level in, each after a line break. */
export function below(docs: Doc[]): Doc {
  return indent(docs.map((doc) => ['\n', doc]));
}

export function braces(head: Doc, body: Doc[]): Doc {
  return [head, ' {', below(body), '\n', '}'];
}

/** With the opening brace on a line of its own. */
export function block(head: Doc, body: Doc[]): Doc {
  return [head, '\n', '{', below(body), '\n', '}'];
}

/** Fixed source that is indented by four spaces. */
export function verbatim(source: string): Doc {
  const nest = (doc: Doc, levels: number): Doc => (levels === 0 ? doc : nest(indent(doc), levels - 1));
  return source.split('\n').map((line, index) => {
    const text = line.trimStart();
    return nest([index === 0 ? '' : '\n', text], (line.length - text.length) / 4);
  });
}

export function print(doc: Doc, unit: string): string {
  const output: string[] = [];
  const stack = [{ doc, level: 0, flat: false }];
  let column = 0;
  // Indentation waits for the line's first text, so that empty lines stay empty.
  let indentation = '';
  const write = (text: string): void => {
    if (text === '') return;
    output.push(indentation, text);
    indentation = '';
    column += visibleLength(text);
  };
  const breakLine = (level: number): void => {
    output.push('\n');
    indentation = unit.repeat(level);
    column = level * LEVEL_WIDTH;
  };
  for (let frame = stack.pop(); frame; frame = stack.pop()) {
    const { doc, level, flat } = frame;
    if (doc === '\n') breakLine(level);
    else if (typeof doc === 'string') write(doc);
    else if (Array.isArray(doc)) for (let at = doc.length; at-- > 0;) stack.push({ doc: doc[at], level, flat });
    else if ('flat' in doc) {
      write(flat ? doc.flat : doc.broken);
      if (!flat) breakLine(level);
    } else if (doc.indents) stack.push({ doc: doc.content, level: level + 1, flat });
    else stack.push({ doc: doc.content, level, flat: flat || (!doc.hard && roomAfter(doc, WIDTH - column) >= 0) });
  }
  return output.join('');
}

function hasHardBreak(doc: Doc): boolean {
  if (typeof doc === 'string') return doc === '\n';
  return Array.isArray(doc) ? doc.some(hasHardBreak) : 'hard' in doc && doc.hard;
}

/** Negative as soon as `doc`, on one line, has used up the room. */
function roomAfter(doc: Doc, room: number): number {
  if (typeof doc === 'string') return room - visibleLength(doc);
  if (!Array.isArray(doc)) return roomAfter('flat' in doc ? doc.flat : doc.content, room);
  for (let at = 0; at < doc.length && room >= 0; at++) room = roomAfter(doc[at], room);
  return room;
}

function visibleLength(code: string): number {
  return code.includes(VALUE_MARK) ? code.length - 2 : code.length;
}

/** Takes the marks out of printed code, and tells where they were. */
export function extractValues(marked: string): { text: string; values: [number, number][] } {
  const pieces = marked.split(VALUE_MARK);
  const values: [number, number][] = [];
  let offset = 0;
  pieces.forEach(({ length }, index) => {
    if (index % 2 === 1) values.push([offset, offset + length]);
    offset += length;
  });
  return { text: pieces.join(''), values };
}
