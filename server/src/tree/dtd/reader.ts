import { reportForbidden, SPACE, sticky } from '../characters';
import type { Doctype, Dtd } from './dtd';
import { DtdCursor, DtdFault } from './cursor';
import { attlistDecl, elementDecl, entityDecl, externalId, notationDecl } from './declarations';
import type { EntityDefinition } from './entities';
import { checkEntityDepth } from '../limits';

const KEYWORD = sticky('<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)');
const COMMENT_BODY = sticky('[^]*?--');
const INSTRUCTION_REST = sticky(`(?:${SPACE}[^]*?)?\\?>`);
const TO_NEXT_DECLARATION = sticky(`[^]*?(?=<[!?]|\\]${SPACE}*>|<(?<=>${SPACE}*<)|$)`);
const TO_END_OF_SUBSET = sticky(`[^]*?(?=\\]${SPACE}*>|$)`);
const TO_SUBSET_OR_END = sticky('[^[<>]*');
const ELEMENT_NEXT = sticky('<(?![!?])');

/** A faulty declaration may be read to the end of the text, so their number is bounded. */
const MAX_FAULTS = 100;

type ErrorCallback = (message: string, offset: number) => void;

/** Reads the document type declaration at `start` into `dtd`, and returns its end. */
export function readDoctype(text: string, start: number, dtd: Dtd, report: ErrorCallback): number {
  return new DtdReader(dtd, report).doctypeDecl(new DtdCursor(text, start));
}

class DtdReader {
  private readonly parameterEntities = new Map<string, EntityDefinition>();
  private readonly expanding = new Set<string>();

  constructor(
    private readonly dtd: Dtd,
    private readonly report: ErrorCallback,
  ) {}

  doctypeDecl(cursor: DtdCursor): number {
    const doctype: Doctype = { name: '', start: cursor.at, end: cursor.at };
    const headerIsSound = this.attempt(() => this.header(cursor, doctype));
    if (!headerIsSound) {
      cursor.at = doctype.start + 1;
      cursor.take(TO_SUBSET_OR_END);
    }
    if (cursor.take('[')) {
      const start = cursor.at;
      this.intSubset(cursor);
      doctype.internalSubset = { start, end: cursor.at };
      this.attempt(() => cursor.expect(']'));
      cursor.skipSpace();
    }
    if (!cursor.take('>') && headerIsSound) this.report('The document type declaration lacks its ">".', doctype.start);
    reportForbidden(cursor.text.slice(doctype.start, cursor.at), doctype.start, this.report);
    this.dtd.doctype = { ...doctype, end: cursor.at };
    return cursor.at;
  }

  private header(cursor: DtdCursor, doctype: Doctype): void {
    if (!cursor.take('<!DOCTYPE')) cursor.fail('XML writes "<!DOCTYPE" in capitals.');
    cursor.space();
    doctype.name = cursor.name();
    const ids = cursor.skipSpace() && externalId(cursor);
    cursor.skipSpace();
    if (!ids) return;
    Object.assign(doctype, ids);
    this.dtd.entities.mayBeIncomplete = !this.dtd.standalone;
    this.dtd.entities.includesHtml = /xhtml/i.test(`${ids.publicId} ${ids.systemId}`);
  }

  private intSubset(cursor: DtdCursor): void {
    let faults = 0;
    for (cursor.skipSpace(); !cursor.atEnd && !cursor.sees(']'); cursor.skipSpace()) {
      const start = cursor.at;
      if (cursor.take(ELEMENT_NEXT)) {
        // The "]>" is missing, and the document has begun.
        cursor.at = start;
        return;
      }
      if (this.attempt(() => this.markupDecl(cursor))) continue;
      cursor.at = Math.max(cursor.at, start + 1);
      cursor.take(++faults < MAX_FAULTS ? TO_NEXT_DECLARATION : TO_END_OF_SUBSET);
    }
  }

  private markupDecl(cursor: DtdCursor): void {
    if (cursor.sees('%')) return this.parameterReference(cursor);
    if (cursor.take('<!--')) {
      cursor.expect(COMMENT_BODY, '"-->"');
      if (!cursor.take('>')) cursor.fail('A comment cannot hold "--".', cursor.at - '--'.length);
    } else if (cursor.take('<?')) {
      if (cursor.nameWithoutColon().toLowerCase() === 'xml') cursor.fail('The XML declaration must come first.');
      cursor.expect(INSTRUCTION_REST, '"?>"');
    } else {
      const keyword = cursor.expect(KEYWORD, 'a declaration');
      cursor.space();
      if (keyword === '<!ELEMENT') elementDecl(cursor, this.dtd);
      else if (keyword === '<!ATTLIST') attlistDecl(cursor, this.dtd);
      else if (keyword === '<!ENTITY') entityDecl(cursor, this.dtd, this.parameterEntities);
      else notationDecl(cursor);
      cursor.skipSpace();
      cursor.expect('>');
    }
  }

  private parameterReference(cursor: DtdCursor): void {
    const start = cursor.at++;
    const name = cursor.name();
    cursor.expect(';');
    const { entities, standalone } = this.dtd;
    const definition = this.parameterEntities.get(name);
    if (!definition && !entities.mayBeIncomplete) cursor.fail(`The entity %${name}; is not defined.`, start);
    entities.mayBeIncomplete = !standalone;
    if (definition?.kind !== 'internal') return;
    if (this.expanding.has(name)) cursor.fail(`The entity %${name}; refers to itself.`, start);
    checkEntityDepth(this.expanding.size);
    entities.spend(definition.replacement.length + 1);
    this.expanding.add(name);
    try {
      const inner = new DtdCursor(definition.replacement);
      for (inner.skipSpace(); !inner.atEnd; inner.skipSpace()) this.markupDecl(inner);
    } catch (fault) {
      throw fault instanceof DtdFault ? new DtdFault(fault.message, start) : fault;
    } finally {
      this.expanding.delete(name);
    }
  }

  private attempt(read: () => void): boolean {
    try {
      read();
      return true;
    } catch (fault) {
      if (!(fault instanceof DtdFault)) throw fault;
      this.report(fault.message, fault.offset);
      return false;
    }
  }
}
