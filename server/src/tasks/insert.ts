// Builder code as edits to a file of code.
import type { Place } from '../codegen/insertion/place';
import { setApart } from '../codegen/insertion/slots';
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
  const filled = (['imports', 'members', 'statements'] as const).filter((name) => pieces[name]);
  const slots = filled.map((name) => ({ ...place[name]!, code: pieces[name] }));
  const edits = setApart(slots, file).map(({ start, end, before, margin, after, code }) => ({
    start,
    end,
    text: before + code.replace(/^(?=.)/gm, margin) + after,
  }));
  const expression = pieces.expression.replace(/\n(?=.)/g, `\n${place.expression?.margin}`);
  const { start, end } = place.replaced;
  return inOrder([...edits, ...(expression || start < end ? [{ start, end, text: expression }] : [])]);
}
