import { placeIn } from '../output/lines';
import { PathWriter, subjectAt } from '../paths/path-writer';
import { PATH_STYLES, type PathStyle } from '../protocol';
import type { NamespaceOptions } from '../query/namespaces';
import { XenError } from '../tree/errors';
import { DOCUMENT } from '../tree/node';
import { type InputOptions, readDocument, withInput } from './inputs';
import { print, report, type Status } from './output';

type PathOptions = InputOptions & NamespaceOptions & { style: PathStyle | 'all' };

export function path(place: string, options: PathOptions): Status {
  const [, file, line, column] = /^(?:([^]*):)?([1-9]\d*):([1-9]\d*):?$/.exec(place) ?? [];
  if (!line) throw new XenError(`Expected FILE:LINE:COLUMN, counted from 1, as in pom.xml:12:5; not "${place}".`);
  return withInput(file, (input) => {
    const tree = readDocument(input, options);
    const lastLine = tree.lines.locate(tree.source.length).line + 1;
    if (Number(line) > lastLine) throw new XenError(`There is no line ${line}: the last is ${lastLine}.`);
    const offset = tree.lines.offsetAt({ line: Number(line) - 1, character: Number(column) - 1 });
    const node = subjectAt(tree, offset);
    if (node === DOCUMENT) {
      report(`${placeIn(input.name, tree.lines.locate(offset))}: No node is here.`);
      return false;
    }
    const writer = new PathWriter(tree, options);
    if (options.style !== 'all') print(`${writer.writeOrXPath(node, options.style)}\n`);
    for (const style of options.style === 'all' ? PATH_STYLES : []) {
      const written = writer.write(node, style);
      if (written !== undefined) print(`${style}\t${written}\n`);
    }
    return true;
  });
}
