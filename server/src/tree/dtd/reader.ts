import { reportForbidden, SPACE, sticky } from '../characters';
import type { Doctype, Dtd } from './dtd';
import { DtdCursor, DtdFault } from './cursor';
import { attlistDecl, elementDecl, entityDecl, externalId, notationDecl } from './declarations';
import { checkEntityDepth } from '../limits';

const KEYWORD = sticky('<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)');
const COMMENT_BODY = sticky('[^]*?--');
const INSTRUCTION_REST = sticky(`(?:${SPACE}[^]*?)?\\?>`);
const TO_NEXT_DECLARATION = sticky(`[^]*?(?=<[!?]|\\]${SPACE}*>|<(?<=>${SPACE}*<)|$)`);
const TO_END_OF_SUBSET = sticky(`[^]*?(?=\\]${SPACE}*>|$)`);
const TO_SUBSET_OR_END = sticky('[^[<>]*');
/** Where the `]>` is missing, the subset ends at the first element. */
const END_OF_SUBSET = sticky('\\]|<(?![!?])|$');

/** A faulty declaration may be read to the end of the text, so their number is bounded. */
const MAX_FAULTS = 100;

type ErrorCallback = (message: string, offset: number) => void;

/** Reads the document type declaration at `start` into `dtd`, and returns its end. */
export function readDoctype(text: string, start: number, dtd: Dtd, report: ErrorCallback): number {
  const cursor = new DtdCursor(text, start);
  const doctype: Doctype = { name: '', start, end: start };
  const headerIsSound = attempt(() => header(cursor, dtd, doctype), report);
  if (!headerIsSound) {
    cursor.at = start + 1;
    cursor.take(TO_SUBSET_OR_END);
  }
  if (cursor.take('[')) {
    const subsetStart = cursor.at;
    intSubset(cursor, dtd, report);
    doctype.internalSubset = { start: subsetStart, end: cursor.at };
    attempt(() => cursor.expect(']'), report);
    cursor.skipSpace();
  }
  if (!cursor.take('>') && headerIsSound) report('The document type declaration lacks its ">".', start);
  reportForbidden(text.slice(start, cursor.at), start, report);
  dtd.doctype = { ...doctype, end: cursor.at };
  return cursor.at;
}

function header(cursor: DtdCursor, { entities, standalone }: Dtd, doctype: Doctype): void {
  if (!cursor.take('<!DOCTYPE')) cursor.fail('XML writes "<!DOCTYPE" in capitals.');
  cursor.space();
  doctype.name = cursor.name();
  const ids = cursor.skipSpace() && externalId(cursor);
  cursor.skipSpace();
  if (!ids) return;
  Object.assign(doctype, ids);
  entities.mayBeIncomplete = !standalone;
  entities.includesHtml = /xhtml/i.test(`${ids.publicId} ${ids.systemId}`);
}

function intSubset(cursor: DtdCursor, dtd: Dtd, report: ErrorCallback): void {
  let faults = 0;
  for (cursor.skipSpace(); !cursor.sees(END_OF_SUBSET); cursor.skipSpace()) {
    const start = cursor.at;
    if (attempt(() => markupDecl(cursor, dtd, []), report)) continue;
    cursor.at = Math.max(cursor.at, start + 1);
    cursor.take(++faults < MAX_FAULTS ? TO_NEXT_DECLARATION : TO_END_OF_SUBSET);
  }
}

/** `outer` lists the parameter entities whose text is being read. */
function markupDecl(cursor: DtdCursor, dtd: Dtd, outer: string[]): void {
  if (cursor.sees('%')) return parameterReference(cursor, dtd, outer);
  if (cursor.take('<!--')) {
    cursor.expect(COMMENT_BODY, '"-->"');
    if (!cursor.take('>')) cursor.fail('A comment cannot hold "--".', cursor.at - '--'.length);
  } else if (cursor.take('<?')) {
    if (cursor.nameWithoutColon().toLowerCase() === 'xml') cursor.fail('The XML declaration must come first.');
    cursor.expect(INSTRUCTION_REST, '"?>"');
  } else {
    const keyword = cursor.expect(KEYWORD, 'a declaration');
    cursor.space();
    if (keyword === '<!ELEMENT') elementDecl(cursor, dtd);
    else if (keyword === '<!ATTLIST') attlistDecl(cursor, dtd);
    else if (keyword === '<!ENTITY') entityDecl(cursor, dtd);
    else notationDecl(cursor);
    cursor.skipSpace();
    cursor.expect('>');
  }
}

function parameterReference(cursor: DtdCursor, dtd: Dtd, outer: string[]): void {
  const start = cursor.at++;
  const name = cursor.name();
  cursor.expect(';');
  const { entities, standalone, parameterEntities } = dtd;
  const definition = parameterEntities.get(name);
  if (!definition && !entities.mayBeIncomplete) cursor.fail(`The entity %${name}; is not defined.`, start);
  entities.mayBeIncomplete = !standalone;
  if (definition?.kind !== 'internal') return;
  if (outer.includes(name)) cursor.fail(`The entity %${name}; refers to itself.`, start);
  checkEntityDepth(outer.length);
  entities.spend(definition.replacement.length + 1);
  const [inner, chain] = [new DtdCursor(definition.replacement), [...outer, name]];
  const readAll = (): void => {
    for (inner.skipSpace(); !inner.atEnd; inner.skipSpace()) markupDecl(inner, dtd, chain);
  };
  attempt(readAll, (message) => cursor.fail(message, start));
}

function attempt(read: () => void, report: ErrorCallback): boolean {
  try {
    read();
    return true;
  } catch (fault) {
    if (!(fault instanceof DtdFault)) throw fault;
    report(fault.message, fault.offset);
    return false;
  }
}
