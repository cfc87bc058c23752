// Finds XML among other text: written as it is, inside a log's strings, or escaped with references.
import { findMessages } from '../tree/messages/find';
import type { Span } from '../tree/node';
import { escapedStringsOn, nearest, payloadsOf } from './extract-strings';
import { escapedMessagesIn, type Payload, payloadOf, together } from './payloads';

const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;
const asWritten = (documents: string[]): Payload => ({ documents, warnings: [] });

/** The spans that the selection touches. If there are none, the first span after it, or else the last before it. */
export function touchedOrNearest<T extends Span>(spans: T[], selection: Span): T[] {
  const touched = spans.filter((span) => overlaps(span, selection));
  if (touched.length > 0) return touched;
  const next = spans.find(({ end }) => selection.start < end);
  return next ? [next] : spans.slice(-1);
}

/** The messages that the selection touches, or else the nearest one on its lines. */
export function messagesAt(
  text: string,
  at: Span,
  lines: Span,
  counts?: (message: Span) => boolean,
): Payload | undefined {
  const near = findMessages(text).filter(({ start, end }) => start <= lines.end && lines.start < end);
  const spans = touchedOrNearest(near, at);
  if (spans.length === 0 || (counts && !counts(spans[0]))) return undefined;
  return asWritten(spans.map(({ start, end }) => text.slice(start, end)));
}

/** The messages in the selection, if there are at least two. Each may be escaped in its own way. */
export function severalMessages(text: string, at: Span, lines: Span): Payload | undefined {
  if (at.start === at.end) return undefined;
  const inStrings = escapedStringsOn(text, lines).map((string) => ({ ...string, payload: payloadsOf([string]) }));
  const bare = findMessages(text).map((span) => ({ ...span, payload: asWritten([text.slice(span.start, span.end)]) }));
  const found: Payload[] = [];
  let covered = at.start;
  const takeEscaped = (end: number): void => {
    for (const message of escapedMessagesIn(text.slice(covered, end))) found.push(asWritten([message]));
  };
  for (const { payload, ...span } of [...inStrings, ...bare].sort((a, b) => a.start - b.start)) {
    // A message may lie in a string, and a string in a message.
    if (!payload || !overlaps(span, at) || (found.length > 0 && span.start < covered)) continue;
    takeEscaped(span.start);
    found.push(payload);
    covered = span.end;
  }
  takeEscaped(at.end);
  return found.length > 1 ? together(found) : undefined;
}

/** The XML in the nearest string. If `message`, the one at the cursor, is outside all strings, it wins instead. */
export function inStringOfLog(text: string, at: Span, lines: Span, message?: Span): Payload | undefined {
  const strings = escapedStringsOn(text, lines);
  const holds = (offset: number, { start, end }: Span): boolean => start < offset && offset < end;
  const isBare = message !== undefined && !strings.some((string) => holds(message.start, string));
  return nearest(isBare ? strings.filter((string) => holds(at.start, string)) : strings, at);
}

/** The escaped XML in a span. The log's own words around it are dropped without a warning. */
export function escapedIn(text: string, { start, end }: Span): Payload | undefined {
  const written = text.slice(start, end);
  const payload = written.includes('&') ? payloadOf(written.slice(written.indexOf('&'))) : undefined;
  return payload && asWritten(payload.documents);
}

/** A comment of several lines starts each with its mark, which is no part of the XML. */
export function withoutCommentMarks({ documents, warnings }: Payload): Payload {
  const unmarked = documents.map((document) => {
    const [first, ...others] = document.split('\n');
    const mark = /^[ \t]*(?:\/\/+|\*|#) ?/;
    return others.every((line) => mark.test(line))
      ? [first, ...others.map((line) => line.replace(mark, ''))].join('\n')
      : document;
  });
  return { documents: unmarked, warnings };
}
