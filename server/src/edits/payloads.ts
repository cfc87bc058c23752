// Finds the XML in a text, which may be escaped with references.
import { looksLikeXml } from '../shared/embedded-xml';
import { findMessages } from '../tree/messages/find';
import { FRAGMENT_FAULTS } from '../tree/node';
import { parse } from '../tree/parse';
import { unescapeSelection } from './escape';

export interface Payload {
  /** Each is formatted on its own. */
  documents: string[];
  warnings: string[];
}

const ESCAPED_TAG = /&(?:amp;|#0*38;|#x0*26;)*(?:lt|#0*60|#x0*3c);/i;
/** How many levels of escaping are undone. Each costs a pass over the text. */
const MAX_LEVELS = 8;
const LEFT_OUT = 'The text round the XML is left out.';

/** Unescapes only until there is markup, so that the XML's own references stay. */
export function payloadOf(value: string): Payload | undefined {
  let text = value.trim();
  // A log that writes JSON may pass on the JSON of another.
  const inner = stringsOfJson(text)?.flatMap((string) => payloadOf(string) ?? []);
  if (inner) return together(inner);
  for (let level = 0; level < MAX_LEVELS; level++) {
    const found = markupIn(text);
    if (found || !ESCAPED_TAG.test(text)) return found;
    text = unescapeSelection(text).trim();
  }
  return undefined;
}

/** The escaped messages that stand among a log's own words. */
export function escapedMessagesIn(written: string): string[] {
  let text = written;
  for (let level = 0; level < MAX_LEVELS && ESCAPED_TAG.test(text); level++) {
    text = unescapeSelection(text);
    const spans = findMessages(text);
    if (spans.length > 0) return spans.map(({ start, end }) => text.slice(start, end));
  }
  return [];
}

export function together(payloads: Payload[]): Payload | undefined {
  if (payloads.length === 0) return undefined;
  return { documents: payloads.flatMap((each) => each.documents), warnings: payloads.flatMap((each) => each.warnings) };
}

function stringsOfJson(text: string): string[] | undefined {
  if (!/^[{["]/.test(text)) return undefined;
  const strings: string[] = [];
  try {
    JSON.parse(text, (_, value: unknown) => typeof value === 'string' && strings.push(value));
    return strings;
  } catch {
    return undefined;
  }
}

function markupIn(text: string): Payload | undefined {
  // A payload that was wrapped in CDATA and then escaped.
  const section = /^<!\[CDATA\[([^]*)\]\]>$/.exec(text)?.[1];
  if (section !== undefined && !section.includes(']]>') && !section.includes('<![CDATA[')) return payloadOf(section);
  const spans = findMessages(text);
  const whole = { documents: [text], warnings: [] };
  if (spans.length === 0) return looksLikeXml(text) && !/^<[^<>]*> +\S/.test(text) ? whole : undefined;
  const documents = spans.map(({ start, end }) => text.slice(start, end));
  const hasText = spans.some(({ end }, at) => text.slice(end, spans[at + 1]?.start).trim() !== '');
  if (spans[0].start > 0) return { documents, warnings: [LEFT_OUT] };
  if (!hasText) return { documents, warnings: [] };
  // In running text or in broken XML, what lies between the elements belongs to it.
  const isAlone = spans.length === 1 && !parse(documents[0]).wellFormednessError(FRAGMENT_FAULTS);
  return isAlone ? { documents, warnings: [LEFT_OUT] } : whole;
}
