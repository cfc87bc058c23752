// The markup declarations of XML 1.0, each read from just after its keyword to just before its ">".
import { NAME, NAME_TOKEN, SPACE, normaliseLineEnds, sticky } from '../characters';
import { normaliseForType, type Dtd } from './dtd';
import type { DtdCursor } from './cursor';
import { REFERENCE, problemInAttribute, type EntityDefinition } from './entities';

const choiceOf = (item: string): string => `\\(${SPACE}*${item}(?:${SPACE}*\\|${SPACE}*${item})*${SPACE}*\\)`;
const ATTRIBUTE_TYPE = sticky(
  `CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|NOTATION${SPACE}+${choiceOf(NAME)}|${choiceOf(NAME_TOKEN)}`,
);
const MIXED_CONTENT = sticky(`\\(${SPACE}*#PCDATA(?:(?:${SPACE}*\\|${SPACE}*${NAME})*${SPACE}*\\)\\*|${SPACE}*\\))`);
const REPETITION = sticky('[?*+]');
const SEPARATOR = sticky('[|,]');
const QUOTE_NEXT = sticky(`${SPACE}+(?=["'])`);
const PUBLIC_ID = /^[-a-zA-Z0-9 \r\n'()+,./:=?;!*#@$_%]*$/;
const IN_ENTITY_VALUE = new RegExp(`${REFERENCE}|%`, 'gu');

export function elementDecl(cursor: DtdCursor, dtd: Dtd): void {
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

export function attlistDecl(cursor: DtdCursor, dtd: Dtd): void {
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

export function entityDecl(cursor: DtdCursor, dtd: Dtd): void {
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

export function notationDecl(cursor: DtdCursor): void {
  cursor.nameWithoutColon();
  cursor.space();
  if (!externalId(cursor, true)) cursor.expect('SYSTEM', 'SYSTEM or PUBLIC');
}

export function externalId(
  cursor: DtdCursor,
  publicIdSuffices = false,
): { publicId?: string; systemId?: string } | undefined {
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
