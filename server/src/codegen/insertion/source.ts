// What the code takes the place of: a string of XML, selected XML, or just the selection.
import type { StringSyntax } from '../../languages/reading/string-syntax';
import { PLACEHOLDER, type Template, templateAt } from '../../languages/reading/templates';
import { looksLikeXml } from '../../shared/embedded-xml';
import { XenError } from '../../tree/errors';
import type { Span } from '../../tree/node';

export interface Source {
  xml: string;
  /** Set if the XML is that of a string. */
  template?: Template;
  warnings: string[];
}

const FORMAT_CALL_BEFORE = /(?:[Ff]ormat|printf)\(\s*$/;
const FORMAT_CALL_AFTER = /^[\s)]*(?:%|\.format)/;
const OTHER_ENCODING = /^\s*<\?xml[^>]*encoding=["'](?!utf-?8)/i;
const REACH = 100;

/** The XML at a range of a file of code. Throws a XenError if there is none, or a builder cannot give it. */
export function xmlAt(text: string, span: Span, strings: StringSyntax): Source {
  const selected = text.slice(span.start, span.end);
  const template = templateAt(text, span, strings);
  // The quotes of bare XML's attributes look like those of a string.
  if (looksLikeXml(selected) && (!template || template.start > span.start)) return { xml: selected, warnings: [] };
  if (template?.isPartial && looksLikeXml(selected))
    throw new XenError('The XML is only a part of its string. Select the whole string.');
  if (!template || !looksLikeXml(template.text))
    throw new XenError('Select the XML to convert, or put the cursor in its string.');
  if (template.isSplit)
    throw new XenError('An operator or a call takes only a part of this sum. Put the string in parentheses.');
  if (template.isBytes && (template.values.length > 0 || OTHER_ENCODING.test(template.text))) {
    throw new XenError('A builder writes text. Bytes can be converted only if they are fixed, and in UTF-8.');
  }
  const { start, end, values } = template;
  const isFormat =
    FORMAT_CALL_BEFORE.test(text.slice(Math.max(start - REACH, 0), start)) ||
    FORMAT_CALL_AFTER.test(text.slice(end, end + REACH));
  const escaped = [...new Set(values)].join(', ');
  const warnings = [
    values.length > 0 && `The builder escapes ${escaped}. A value that holds markup becomes text.`,
    template.hasComments && 'The comments between the literals are left out.',
    isFormat && 'The format is filled in after the XML is built, so its values are not escaped.',
  ].filter((warning) => warning !== false);
  return { xml: template.text.trim(), template, warnings };
}

/** The span, if it is one whole string, so that other XML may take its place. */
export function stringAt(text: string, span: Span, strings: StringSyntax): Span | undefined {
  const template = span.start < span.end ? templateAt(text, span, strings) : undefined;
  return template?.start === span.start && template.end === span.end ? span : undefined;
}

/** Shows the values in a message about XML that has placeholders. */
export function withValuesShown(message: string, values: string[]): string {
  const placeholders = new RegExp(`${PLACEHOLDER}(\\d+)${PLACEHOLDER}`, 'g');
  return message.replace(placeholders, (_, at: string) => `{${values[Number(at)]}}`);
}
