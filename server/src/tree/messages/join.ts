// One tree with a root for each message. Each is parsed on its own, so that none can harm another.
import { Dtd } from '../dtd/dtd';
import { NameTable } from '../names';
import { Flag, Kind, type Span } from '../node';
import { NodeWriter } from '../parser/node-writer';
import { secondRoot } from '../parser/tree-builder';
import { SourceText } from '../source-text';
import { appendRows } from '../splice';
import type { TreeContent } from '../tree';
import { leafValue } from '../values';

/** Throws a XenError if the messages exceed a limit. */
export function joinMessages(
  text: string,
  messages: Span[],
  parseAlone: (text: string, names: NameTable) => TreeContent,
): TreeContent {
  const writer = new NodeWriter(text, new NameTable(), new Dtd(text.length));
  const { columns, names, dtd, errors } = writer;
  let at = text.startsWith('\uFEFF') ? 1 : 0;
  for (const [index, { start, end }] of messages.entries()) {
    writer.checkTextOutsideRoot(at, start);
    const source = text.slice(start, end);
    const message = parseAlone(source, names);
    dtd.entities.mayHaveUnknown ||= message.dtd.entities.mayHaveUnknown;
    dtd.entities.spend(message.dtd.entities.spent);
    if (message.dtd.doctype || message.dtd.entities.allowsControls) storeValues(source, message);
    const root = columns.size - 1 + message.columns.kinds.indexOf(Kind.Element);
    appendRows(columns, message.columns, 1, message.columns.size, start);
    if (index > 0) {
      const { qualified } = names.all[columns.nameIds[root]];
      const tagStart = columns.starts[root];
      writer.error('several-roots', secondRoot(qualified), tagStart, tagStart + 1 + qualified.length);
    }
    for (const error of message.errors) writer.error(error.code, error.message, start + error.start, start + error.end);
    at = end;
  }
  writer.checkTextOutsideRoot(at, text.length);
  errors.sort((a, b) => a.start - b.start);
  return { columns, names, dtd, errors, readAs: 'messages' };
}

/** Stores a message's decoded values, since the joined tree has no DTD by which to decode them later. */
function storeValues(text: string, message: TreeContent): void {
  const { kinds, flags, storedValues, size } = message.columns;
  const stored = { ...message, source: new SourceText(text) };
  for (let node = 1; node < size; node++) {
    if (flags[node] === 0 || kinds[node] === Kind.Element) continue;
    storedValues.set(node, leafValue(stored, node));
    flags[node] |= Flag.Stored;
  }
}
