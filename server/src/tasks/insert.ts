// Builder code as edits to a file of code.
import type { Place } from '../codegen/insertion/place';
import type { Slot } from '../codegen/insertion/slots';
import { type Insertion, type Pieces, writePieces } from '../codegen/insertion/write';
import { type Edit, inOrder } from '../edits/text-edits';
import { extractValues } from '../languages/writing/printer';
import type { ConvertSource } from '../protocol';
import { selectionOf } from './convert';
import type { Task } from './task';

export interface Inserted {
  /** With the offsets of the XML's values in each one's text. */
  edits: (Edit & { values: [number, number][] })[];
  /** All the pieces, one below the other. */
  code: string;
  warnings: string[];
}

export const insertTask: Task<Insertion & { source: ConvertSource }, Inserted> = {
  name: 'insert',
  alwaysEnds: true,
  run(tree, insertion) {
    const { place, file, source } = insertion;
    const { warnings, ...pieces } = writePieces(tree, selectionOf(tree, source), insertion);
    const eol = /\r?\n/.exec(file.text)?.[0] ?? '\n';
    const edits = (place ? editsOf(pieces, place, file.text) : []).map((edit) => {
      const { text, values } = extractValues(edit.text.replaceAll('\n', eol));
      return { ...edit, text, values };
    });
    const { imports, statements, expression, members } = pieces;
    const code = extractValues([imports, statements, expression, members].filter(Boolean).join('\n\n')).text;
    return { edits, code: `${code}\n`, warnings };
  },
};

function editsOf(pieces: Pieces, place: Place, file: string): Edit[] {
  const slots = (['imports', 'members', 'statements'] as const)
    .flatMap((name): (Slot & { code: string })[] => (pieces[name] ? [{ ...place[name]!, code: pieces[name] }] : []))
    .sort((a, b) => a.start - b.start);
  const meet = (first?: Slot, second?: Slot): boolean =>
    !!first && !!second && !file.slice(first.end, second.start).trim();
  const edits = slots.map((slot, at) => {
    const { start, end, margin, code, apart } = slot;
    const [previous, next] = [slots[at - 1], slots[at + 1]];
    const above = meet(previous, slot) ? `;${previous.after}${file.slice(previous.end, start)}` : file.slice(0, start);
    const wantedAbove = meet(previous, slot) ? Math.max(apart ?? 1, previous.apart ?? 1) : apart;
    const [spaceAbove, spaceBelow] = [above.slice(above.trimEnd().length), /^\s*/.exec(file.slice(end))![0]];
    const isFirst = /^\{?$/.test(above.trimEnd().slice(-1));
    const isLast = meet(slot, next) || /^\}?$/.test(file.charAt(end + spaceBelow.length));
    const before = (isFirst ? '' : lineBreaks(wantedAbove, spaceAbove + slot.before)) + slot.before;
    const after = (isLast ? '' : lineBreaks(apart, slot.after + spaceBelow)) + slot.after;
    return { start, end, text: before + code.replace(/^(?=.)/gm, margin) + after };
  });
  const expression = pieces.expression.replace(/\n(?=.)/g, `\n${place.expression?.margin}`);
  const { start, end } = place.replaced;
  return inOrder([...edits, ...(expression || start < end ? [{ start, end, text: expression }] : [])]);
}

/** What this white space lacks to hold so many blank lines. */
function lineBreaks(blankLines: number | undefined, space: string): string {
  return blankLines ? '\n'.repeat(Math.max(blankLines + 2 - space.split('\n').length, 0)) : '';
}
