// Comments, CDATA sections and processing instructions, sound or faulty.
import { matchAt, NAME, reportForbidden, SPACE, sticky } from '../characters';
import type { TokenSink } from './tokens';

const UP_TO_MARKUP = sticky('[^<]*?(?=\\?>)');
const TARGET = sticky(`${NAME}(?=${SPACE}|\\?>)`);
/** A terminator after another opener belongs to that one. */
const COMMENT_BOUNDARY = /-->|<!--(?!>)/g;

/** Markup that runs to a terminator, whatever lies between. */
export const SECTIONS = [
  { opener: '<!--', terminator: '-->', description: 'comment' },
  { opener: '<![CDATA[', terminator: ']]>', description: 'CDATA section' },
  { opener: '<?', terminator: '?>', description: 'processing instruction' },
] as const;
type Section = (typeof SECTIONS)[number];
const [COMMENT, CDATA, INSTRUCTION] = SECTIONS;

/** An `indexOf` for rising offsets that never searches a stretch twice, which would be quadratic. None is Infinity. */
export type ForwardSearch = (sought: string, from: number) => number;

export function forwardSearch(text: string): ForwardSearch {
  const places = new Map<string, number>();
  return (sought, from) => {
    if ((places.get(sought) ?? -1) < from) {
      const place = text.indexOf(sought, from);
      places.set(sought, place < 0 ? Infinity : place);
    }
    return places.get(sought)!;
  };
}

export function sectionAt(text: string, start: number): Section | undefined {
  return SECTIONS.find(({ opener }) => text.startsWith(opener, start));
}

/** Passes the section at `start` to the sink, with its faults, and returns where text resumes. */
export function readSection(text: string, start: number, search: ForwardSearch, sink: TokenSink): number {
  const section = sectionAt(text, start)!;
  const bodyStart = start + section.opener.length;
  const bodyEnd = findTerminator(text, section, bodyStart, search);
  if (bodyEnd === Infinity) {
    sink.error('unterminated', `This ${section.description} lacks its "${section.terminator}".`, start, bodyStart);
    return Math.min(search('<', bodyStart), text.length);
  }
  const end = bodyEnd + section.terminator.length;
  const body = text.slice(bodyStart, bodyEnd);
  reportForbidden(body, bodyStart, (message, at) => sink.error('syntax', message, at, at + 1));
  if (section === CDATA) {
    sink.text(start, end, 'cdata');
  } else if (section === COMMENT) {
    const dashes = text.indexOf('--', bodyStart);
    if (dashes < bodyEnd) sink.error('syntax', 'A comment cannot hold "--".', dashes, dashes + '--'.length);
    sink.misc('', start, end);
  } else {
    const target = matchAt(TARGET, text, bodyStart)?.[0];
    if (target === undefined) sink.error('syntax', 'Expected a name and a space after "<?".', start, bodyStart);
    else if (target.toLowerCase() === 'xml') sink.xmlDeclaration(start, end);
    else sink.misc(target, start, end);
  }
  return end;
}

function findTerminator(text: string, section: Section, from: number, search: ForwardSearch): number {
  if (section === COMMENT) {
    const boundary = matchAt(COMMENT_BOUNDARY, text, from);
    return boundary?.[0] === section.terminator ? boundary.index : Infinity;
  }
  // Without a target it is not an instruction, so it must not swallow the markup after it.
  if (section === INSTRUCTION && (matchAt(TARGET, text, from)?.[0] ?? 'xml') === 'xml') {
    return matchAt(UP_TO_MARKUP, text, from) ? UP_TO_MARKUP.lastIndex : Infinity;
  }
  return search(section.terminator, from);
}
