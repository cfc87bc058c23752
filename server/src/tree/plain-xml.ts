// A quick proof that a file is well-formed, for one that cannot match and so needs no tree. In doubt it says no.
import { parse } from './parse';

const PIECE_BYTES = 32 * 1024;
const MAX_DEPTH = 1000;
const MAX_KEPT_PATTERNS = 50;

const SPACE = '[ \\t\\r\\n]';
const CONTROLS = '\\0-\\x08\\x0B\\x0C\\x0E-\\x1F';
const WORD = '[A-Za-z_][\\w.-]*';
const VALUE = `(?:"[^"<${CONTROLS}]*"|'[^'<${CONTROLS}]*')`;
const TEXT = `[^<${CONTROLS}]*`;
const COMMENT = `<!--[^\\-${CONTROLS}]*(?:-[^\\-${CONTROLS}]+){0,1000}-->`;

const ROOT_TAG = new RegExp(`<((?:${WORD}:)?${WORD})(?:${SPACE}+[\\w.:-]+=${VALUE}){0,100}${SPACE}*>`, 'y');
const PROLOG = new RegExp(
  `(?:\xEF\xBB\xBF)?((?:${SPACE}*(?:<\\?xml [ -=@-~]*\\?>|<!DOCTYPE [ -=?-Z^-~]*>|${COMMENT})){0,20}${SPACE}*)`,
  'y',
);
const EPILOG = new RegExp(`(?:${SPACE}*${COMMENT}){0,20}${SPACE}*$`, 'y');
const OTHER_REFERENCE = /&(?!(?:amp|lt|gt|quot|apos);)/;
/** The end of a CDATA section, U+FFFE and U+FFFF. */
const DOUBTFUL = [']]>', '\xEF\xBF\xBE', '\xEF\xBF\xBF'];

const patterns = new Map<string, { leaves: RegExp; tag: RegExp }>();

/**
 * The pieces are valid UTF-8, a character for each byte. A plain document has ASCII names, declares namespaces only on
 * its root, and has no DTD of its own, no CDATA, no instructions, and no references but the five standard ones.
 */
export function isPlainXml(pieces: Iterator<string, undefined>): boolean {
  let bytes = pieces.next().value ?? '';
  PROLOG.lastIndex = 0;
  const [, prolog] = PROLOG.exec(bytes)!;
  ROOT_TAG.lastIndex = PROLOG.lastIndex;
  const [rootTag, root] = ROOT_TAG.exec(bytes) ?? [];
  if (!rootTag || isDoubtful(bytes)) return false;

  // The parser itself judges all up to the root's start tag.
  const head = parse(`${prolog}${rootTag}</${root}>`);
  if (!head.wellFormed || head.dtd.entities.allowsControls) return false;
  const bindings = head.namespacesInScope(head.rootElement);
  bindings.delete('');
  // With two prefixes for one namespace, attributes that are spelled differently can be the same.
  if (new Set(bindings.values()).size < bindings.size) return false;

  const { leaves, tag } = patternsFor([...bindings.keys()]);
  const open = [root];
  let offset = ROOT_TAG.lastIndex;
  while (open.length > 0) {
    leaves.lastIndex = offset;
    leaves.test(bytes);
    if (leaves.lastIndex === bytes.length) {
      [bytes, offset] = [pieces.next().value ?? '', 0];
      if (bytes === '' || isDoubtful(bytes)) return false;
      continue;
    }
    tag.lastIndex = leaves.lastIndex;
    const [written, closed, opened] = tag.exec(bytes) ?? [];
    if (written === undefined || open.length > MAX_DEPTH || (closed && closed !== open.pop())) return false;
    if (opened && !written.endsWith('/>')) open.push(opened);
    offset = tag.lastIndex;
  }
  EPILOG.lastIndex = offset;
  return EPILOG.test(bytes) && pieces.next().done === true;
}

/** Small strings are several times cheaper to make than one large one. Each piece but the last ends in `>`. */
export function* piecesOf(bytes: Buffer, size = PIECE_BYTES): Generator<string, undefined> {
  for (let start = 0, end; start < bytes.length; start = end) {
    const cut = bytes.indexOf('</', start + size);
    end = (cut < 0 ? 0 : bytes.indexOf('>', cut) + 1) || bytes.length;
    if (bytes.length - end < size) end = bytes.length;
    yield bytes.toString('latin1', start, end);
  }
}

function isDoubtful(bytes: string): boolean {
  return OTHER_REFERENCE.test(bytes) || DOUBTFUL.some((text) => bytes.includes(text));
}

/** Most elements have no children, and one run of `leaves` passes over hundreds of them. */
function patternsFor(prefixes: string[]): { leaves: RegExp; tag: RegExp } {
  const known = prefixes.join('|').replaceAll('.', '\\.');
  if (patterns.size > MAX_KEPT_PATTERNS) patterns.clear();
  if (!patterns.has(known)) {
    const name = `(?:(?:${known}):)?${WORD}`;
    const notAgain = `(?!(?:${SPACE}+[\\w.:-]+=${VALUE}){0,30}?${SPACE}+\\k<attribute>=)`;
    const attributes = `(?:${SPACE}+(?!xmlns)(?<attribute>${name})=${VALUE}${notAgain}){0,30}${SPACE}*`;
    patterns.set(known, {
      leaves: new RegExp(`(?:${TEXT}<(${name})${attributes}(?:/>|>${TEXT}</\\1>)){0,500}`, 'y'),
      tag: new RegExp(`${TEXT}(?:</(${name})${SPACE}*>|<(${name})${attributes}/?>|${COMMENT})`, 'y'),
    });
  }
  return patterns.get(known)!;
}
