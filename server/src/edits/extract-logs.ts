// Finds XML that a log or a CSV file has wrapped in prefixes or quotes.
import { isUtf8 } from 'node:buffer';
import { findMessages } from '../tree/messages/find';
import type { Span } from '../tree/node';
import { cutOut, isWellFormed, type Payload, payloadOf, together, touchedOrNearest } from './payloads';

/** As Apache's HTTP clients write what they send and receive: `http-outgoing-0 >> "<a>[\r][\n]"`. */
const WIRE_LINE = /^.*?(http-outgoing-\d+|c-\d+|ep-\d+)? ?(>>|<<) "(.*)"$/;
const WIRE_ESCAPE = /\[(?:\\([rn])|0x(?:f{6})?([\da-f]{1,2}))\]/g;
const QUOTED_CELL = /(?<=^|[,;\t|])"([^"]*(?:""[^"]*)*)"(?=$|[,;\t|])/gm;
const MARKUP_START = /<[?!/]?[\p{L}_[-]/u;
/** Docker Compose starts each line with its container's name, and mixes the lines of all containers. */
const CONTAINER = /^[a-z][\w.-]* +\|/i;
const MAX_PREFIX_LENGTH = 200;
/** How far from the cursor a message with prefixes may reach. Each possible prefix costs a pass over that much. */
const MAX_REACH = 1024 * 1024;

/** The body of the HTTP message that a wire log shows on `line`, the line of the cursor. */
export function inWireLog(text: string, line: Span): Payload | undefined {
  const [, connection, direction] = WIRE_LINE.exec(text.slice(line.start, line.end)) ?? [];
  if (!direction) return undefined;
  // Other connections and the log's other lines may come in between, but an answer ends a request.
  const run = (lines: string[]): string[] => {
    const own = lines.map((each) => WIRE_LINE.exec(each)).filter((match) => match && match[1] === connection);
    const end = own.findIndex((match) => match![2] !== direction);
    return own.slice(0, end < 0 ? undefined : end).map((match) => match![3]);
  };
  const before = run(text.slice(0, line.start).split(/\r?\n/).reverse()).reverse();
  const sent = [...before, ...run(text.slice(line.start).split(/\r?\n/))].join('');
  // Ruby and C++ also write `xml << "<a/>"`.
  const isLog =
    connection || /\bwire\b/i.test(text.slice(line.start, line.end).split('"')[0]) || /\[\\[rn]\]/.test(sent);
  if (!isLog) return undefined;
  const bytes = sent.replace(WIRE_ESCAPE, (_, letter?: string, hex?: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : letter === 'r' ? '\r' : '\n',
  );
  const headEnd = /^(?:HTTP\/\d|[A-Z]+ \S+ HTTP\/\d)[^]*?\r\n\r\n/.exec(bytes)?.[0].length ?? 0;
  const isChunked = /^transfer-encoding: *chunked/im.test(bytes.slice(0, headEnd));
  return payloadOf(asText(isChunked ? withoutChunkSizes(bytes.slice(headEnd)) : bytes.slice(headEnd)));
}

function withoutChunkSizes(body: string): string {
  const sizeLine = /([\da-f]+)[^\r\n]*\r\n/iy;
  let joined = '';
  for (let size; (size = sizeLine.exec(body));) {
    const end = sizeLine.lastIndex + parseInt(size[1], 16);
    joined += body.slice(sizeLine.lastIndex, end);
    sizeLine.lastIndex = end + '\r\n'.length;
  }
  return joined;
}

/** Each character stands for a byte, unless the log has decoded them already. */
function asText(bytes: string): string {
  const buffer = Buffer.from(bytes, 'latin1');
  return buffer.toString('latin1') === bytes && isUtf8(buffer) ? buffer.toString('utf8') : bytes;
}

/** A cell of CSV doubles its quotes. This takes those that the selection touches, or else the nearest on its line. */
export function inQuotedCells(text: string, at: Span, lines: Span): Payload | undefined {
  const near: (Span & { content: string })[] = [];
  for (const { 0: whole, 1: content, index: start } of text.matchAll(QUOTED_CELL)) {
    if (start > lines.end) break;
    const end = start + whole.length;
    if (lines.start < end && /<[\p{L}_?]|&lt;/u.test(content)) near.push({ content, start, end });
  }
  const cells = touchedOrNearest(near, at);
  if (!cells.some(({ content }) => content.includes('""'))) return undefined;
  const read = (quote: string): Payload | undefined =>
    together(cells.map(({ content }) => payloadOf(content.replaceAll('""', quote))));
  // In `"<a b=""/>"`, the two quotes are an empty attribute.
  return isWellFormed(read('""')) && !isWellFormed(read('"')) ? undefined : read('"');
}

/** The messages on the lines of the span, if the log starts each line of a message as it starts the first. */
export function behindLinePrefixes(text: string, { start, end }: Span): Payload | undefined {
  const linesIn = (from: number, to: number): string[] => text.slice(Math.max(from, 0), to).split(/\r?\n/);
  const [above, own, below] = [linesIn(start - MAX_REACH, start), linesIn(start, end), linesIn(end, end + MAX_REACH)];
  const lead = own[0].slice(0, Math.min(own[0].match(MARKUP_START)?.index ?? Infinity, MAX_PREFIX_LENGTH));
  const container = CONTAINER.exec(lead)?.[0];
  const isOwnContainer = (line: string): boolean => !container || !CONTAINER.test(line) || line.startsWith(container);
  const parts = [above.slice(0, -1), own, below.slice(1)].map((lines) => lines.filter(isOwnContainer));
  let broken: Payload | undefined;
  // The prefix is the longest start of the line that all lines of its message share.
  for (const { index } of [...lead.matchAll(/\S(?!\S)/g)].reverse()) {
    const payload = messagesWithout(lead.slice(0, index + 1), parts);
    const hasLines = payload?.documents.some((document) => document.includes('\n'));
    if (isWellFormed(payload)) return hasLines ? payload : undefined;
    if (hasLines) broken ??= payload;
  }
  return broken;
}

/** Strips the prefix from the adjacent lines that have it, and returns the messages that touch `middle`. */
function messagesWithout(prefix: string, [above, middle, below]: string[][]): Payload | undefined {
  const pattern = patternOf(prefix);
  const lacksIt = (line: string): boolean => !pattern.test(line);
  if (middle.some(lacksIt)) return undefined;
  const end = below.findIndex(lacksIt);
  const runs = [above.slice(above.findLastIndex(lacksIt) + 1), middle, end < 0 ? below : below.slice(0, end)];
  const [before, inside, after] = runs.map((lines) => lines.map((line) => `${line.replace(pattern, '')}\n`).join(''));
  const text = before + inside + after;
  const spans = findMessages(text).filter(({ start, end }) => before.length < end && start < (before + inside).length);
  return cutOut(text, spans, [`The start of each line, such as "${prefix}", is left out.`]);
}

/** Times and counters differ from line to line, and so may the padding. One space after the prefix belongs to it. */
function patternOf(prefix: string): RegExp {
  const literal = prefix.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  const end = /\w$/.test(prefix) ? '(?:[ \\t]|$)' : '[ \\t]?';
  return new RegExp(`^${literal.replace(/\d+/g, '\\d+').replace(/ +/g, ' +')}${end}`);
}
