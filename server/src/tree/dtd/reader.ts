import { matchAt, NAME, NAME_HERE, NAME_TOKEN, normaliseLineEnds, reportForbidden, SPACE, sticky } from '../characters';
import { Cursor } from '../cursor';
import { checkEntityDepth } from '../errors';
import { type Doctype, type Dtd, normaliseForType } from './dtd';
import { type EntityDefinition, problemInAttribute, REFERENCE } from './entities';

const QUOTE = sticky(`["']`);
const AFTER_VALUE = sticky(`${SPACE}|[>[]`);
const KEYWORD = sticky('<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)');
const COMMENT_BODY = sticky('[^]*?--');
const INSTRUCTION_REST = sticky(`(?:${SPACE}[^]*?)?\\?>`);
const TO_NEXT_DECLARATION = sticky(`[^]*?(?=<[!?]|\\]${SPACE}*>|<(?<=>${SPACE}*<)|$)`);
const TO_END_OF_SUBSET = sticky(`[^]*?(?=\\]${SPACE}*>|$)`);
const TO_SUBSET_OR_END = sticky('[^[<>]*');
/** Where the `]>` is missing, the subset ends at the first element. */
const END_OF_SUBSET = sticky('\\]|<(?![!?])|$');
const choiceOf = (item: string): string => `\\(${SPACE}*${item}(?:${SPACE}*\\|${SPACE}*${item})*${SPACE}*\\)`;
const ENUMERATED_TYPE = `NOTATION${SPACE}+${choiceOf(NAME)}|${choiceOf(NAME_TOKEN)}`;
const ATTRIBUTE_TYPE = sticky(`CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|${ENUMERATED_TYPE}`);
const MIXED_CONTENT = sticky(`\\(${SPACE}*#PCDATA(?:(?:${SPACE}*\\|${SPACE}*${NAME})*${SPACE}*\\)\\*|${SPACE}*\\))`);
const REPETITION = sticky('[?*+]');
const SEPARATOR = sticky('[|,]');
const QUOTE_NEXT = sticky(`${SPACE}+(?=["'])`);
const PUBLIC_ID = /^[-a-zA-Z0-9 \r\n'()+,./:=?;!*#@$_%]*$/;
const IN_ENTITY_VALUE = new RegExp(`${REFERENCE}|%`, 'gu');

/** A faulty declaration may be read to the end of the text, so their number is bounded. */
const MAX_FAULTS = 100;

type ErrorCallback = (message: string, offset: number) => void;

/** A fault in a declaration. Not an Error: it never leaves the DTD reader, and needs no stack. */
class DtdFault {
  constructor(
    readonly message: string,
    readonly offset: number,
  ) {}
}

/** A place in the text of a DTD. It throws a DtdFault where it does not find what it is asked for. */
class DtdCursor extends Cursor {
  expect(wanted: string | RegExp, description = `"${String(wanted)}"`): string {
    return this.take(wanted) || this.fail(`Expected ${description} in the document type declaration.`);
  }

  space(): void {
    if (!this.skipSpace()) this.expect(' ', 'a space');
  }

  name(): string {
    return this.expect(NAME_HERE, 'a name');
  }

  nameWithoutColon(): string {
    const name = this.name();
    return name.includes(':') ? this.fail(`The name ${name} cannot hold a colon.`, this.at - name.length) : name;
  }

  quoted(): string {
    const start = this.at;
    const quote = this.expect(QUOTE, 'a quoted value');
    const end = this.text.indexOf(quote, this.at);
    const value = this.text.slice(this.at, Math.max(end, this.at));
    // If text follows the quote at once, it opens another value and does not close this one.
    if (end < 0 || (value.includes('<') && !matchAt(AFTER_VALUE, this.text, end + 1))) {
      this.fail(`This value lacks its closing ${quote}.`, start);
    }
    this.at = end + 1;
    return value;
  }

  fail(message: string, offset = this.at): never {
    throw new DtdFault(message, offset);
  }
}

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
    for (inner.skipSpace(); inner.at < inner.text.length; inner.skipSpace()) markupDecl(inner, dtd, chain);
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

// Each markup declaration is read from just after its keyword to just before its ">".

function elementDecl(cursor: DtdCursor, dtd: Dtd): void {
  const name = cursor.name();
  cursor.space();
  if (cursor.take(MIXED_CONTENT)) dtd.mixedElements.add(name);
  else if (!cursor.take('EMPTY') && !cursor.take('ANY')) children(cursor);
}

function children(cursor: DtdCursor): void {
  cursor.expect('(', 'EMPTY, ANY or "("');
  /** The separator of each open group, once it has one. */
  const groups = [''];
  while (groups.length > 0) {
    for (cursor.skipSpace(); cursor.take('('); cursor.skipSpace()) groups.push('');
    cursor.name();
    cursor.take(REPETITION);
    for (cursor.skipSpace(); groups.length > 0 && cursor.take(')'); cursor.skipSpace()) {
      groups.pop();
      cursor.take(REPETITION);
    }
    if (groups.length === 0) return;
    const used = groups.pop();
    groups.push(used ? cursor.expect(used, `"${used}" or ")"`) : cursor.expect(SEPARATOR, '",", "|" or ")"'));
  }
}

function attlistDecl(cursor: DtdCursor, dtd: Dtd): void {
  const element = cursor.name();
  while (cursor.skipSpace() && !cursor.sees('>')) {
    const attribute = cursor.name();
    cursor.space();
    const type = cursor.expect(ATTRIBUTE_TYPE, 'an attribute type');
    cursor.space();
    const value = defaultDecl(cursor, dtd);
    dtd.defineAttribute(element, attribute, { type, defaultValue: value && normaliseForType(value, type) });
  }
}

function defaultDecl(cursor: DtdCursor, { entities }: Dtd): string | undefined {
  if (cursor.take('#REQUIRED') || cursor.take('#IMPLIED')) return undefined;
  if (cursor.take('#FIXED')) cursor.space();
  const start = cursor.at + 1;
  const written = cursor.quoted();
  if (written.includes('<')) cursor.fail('An attribute value cannot hold "<".', start + written.indexOf('<'));
  entities.scan(written, (expansion, offset) => {
    const problem = problemInAttribute(expansion) ?? expansion.toleratedError;
    if (problem) cursor.fail(problem, start + offset);
    entities.spend(expansion.cost);
  });
  return entities.decodeAttribute(normaliseLineEnds(written));
}

function entityDecl(cursor: DtdCursor, dtd: Dtd): void {
  const isParameter = cursor.take('%') !== '';
  if (isParameter) cursor.space();
  const name = cursor.nameWithoutColon();
  cursor.space();
  let definition: EntityDefinition = { kind: 'external' };
  if (!externalId(cursor)) {
    definition = { kind: 'internal', replacement: entityValue(cursor, dtd) };
  } else if (!isParameter && cursor.skipSpace() && cursor.take('NDATA')) {
    cursor.space();
    cursor.name();
    definition = { kind: 'unparsed' };
  }
  if (!isParameter) dtd.entities.define(name, definition);
  else if (!dtd.parameterEntities.has(name)) dtd.parameterEntities.set(name, definition);
}

/** Character references are replaced now, entity references when the entity is used. */
function entityValue(cursor: DtdCursor, { entities }: Dtd): string {
  const start = cursor.at;
  return normaliseLineEnds(cursor.quoted()).replace(IN_ENTITY_VALUE, (written, body?: string) => {
    if (body === undefined) {
      const reference = written === '%' ? '&#37;' : '&amp;';
      return cursor.fail(`An entity's value cannot hold a bare "${written}" here. Write "${reference}".`, start);
    }
    if (body[0] !== '#') return written;
    return entities.character(body) ?? cursor.fail(`${written} refers to a character that XML does not allow.`, start);
  });
}

function notationDecl(cursor: DtdCursor): void {
  cursor.nameWithoutColon();
  cursor.space();
  if (!externalId(cursor, true)) cursor.expect('SYSTEM', 'SYSTEM or PUBLIC');
}

function externalId(cursor: DtdCursor, publicIdSuffices = false): Pick<Doctype, 'publicId' | 'systemId'> | undefined {
  if (cursor.take('SYSTEM')) {
    cursor.space();
    return { systemId: cursor.quoted() };
  }
  if (!cursor.take('PUBLIC')) return undefined;
  cursor.space();
  const start = cursor.at;
  const publicId = cursor.quoted();
  if (!PUBLIC_ID.test(publicId)) cursor.fail('This public identifier holds a character that is not allowed.', start);
  if (cursor.take(QUOTE_NEXT)) return { publicId, systemId: cursor.quoted() };
  return publicIdSuffices ? { publicId } : cursor.fail('Expected a system identifier after the public one.');
}
