import { isChar } from 'xmlchars/xml/1.0/ed5';
import { NAME } from '../characters';
import { getOrInsert } from '../collections';
import { checkEntityDepth, formatMegabytes, LIMITS, XenError } from '../errors';
import { onFirstUse } from '../set-up';

/** Captures what lies between `&` and `;`. A bare `&` matches too, and captures nothing. */
export const REFERENCE = `&(?:(#[0-9]+|#x[0-9a-fA-F]+|${NAME});)?`;

const REFERENCES = new RegExp(REFERENCE, 'gu');
const IN_TEXT = new RegExp(`${REFERENCE}|<!\\[CDATA\\[([^]*?)(?:\\]\\]>|$)`, 'gu');
const IN_ATTRIBUTE = new RegExp(`${REFERENCE}|[\\t\\n\\r]`, 'gu');
const SECTION = String.raw`<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)`;
const OUTSIDE_SECTIONS = new RegExp(`${REFERENCE}|${SECTION}`, 'gu');
const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

const htmlEntities = onFirstUse(() => require('entities/decode') as typeof import('entities/decode'));

export type EntityDefinition = { kind: 'internal'; replacement: string } | { kind: 'external' | 'unparsed' };

/** What a reference stands for, worked out without expanding it. */
export interface Expansion {
  /** The characters that it adds, with one more for each reference inside. */
  cost: number;
  isEmpty: boolean;
  /** The replacement text, where it has to be parsed because it holds markup. */
  markup?: string;
  isExternal?: boolean;
  problem?: string;
  /** It is one of HTML's entities, where XML requires a definition. */
  toleratedError?: string;
}

const ONE_CHARACTER: Expansion = { cost: 0, isEmpty: false };

/** The general entities of a document, and the meaning of references. What cannot be resolved stays as written. */
export class Entities {
  readonly definitions = new Map<string, EntityDefinition>();
  /** A DTD that is not read may define more entities. */
  mayBeIncomplete = false;
  /** The DTD is XHTML's, so HTML's entities are no guess. */
  includesHtml = false;
  /** XML 1.1 allows references to control characters. */
  allowsControls = false;
  /** Set once a reference is met whose text this DTD does not give. */
  mayHaveUnknown = false;
  spent = 0;
  private readonly expansions = new Map<string, Expansion>();
  private readonly texts = new Map<string, string>();

  constructor(private readonly documentLength: number) {}

  /** Throws once entities have added more text than the limit allows. */
  spend(characters: number): void {
    const limit = Math.max(LIMITS.entityCharacters, LIMITS.entityGrowth * this.documentLength);
    if ((this.spent += characters) <= limit) return;
    throw new XenError(`The document's entities expand past the limit of ${formatMegabytes(limit)} of text.`);
  }

  define(name: string, definition: EntityDefinition): void {
    if (this.definitions.has(name) || PREDEFINED.has(name)) return;
    this.definitions.set(name, definition);
    this.expansions.clear();
    this.texts.clear();
  }

  /** Calls `visit` for each reference and bare `&` in text that holds no markup. */
  scan(text: string, visit: (expansion: Expansion, start: number, end: number) => void): void {
    for (const { 0: written, 1: body, index } of text.matchAll(REFERENCES)) {
      visit(this.expansionOf(body), index, index + written.length);
    }
  }

  /** The value of character data and CDATA sections whose line ends are already normalised. */
  decodeText(text: string): string {
    return text.replace(IN_TEXT, (written, body?: string, cdata?: string) => cdata ?? this.resolve(written, body));
  }

  /** The value of an attribute whose line ends are already normalised. */
  decodeAttribute(text: string): string {
    return text.replace(IN_ATTRIBUTE, (written, body?: string) => {
      if (written[0] !== '&') return ' ';
      const replacement = this.textReplacement(body);
      if (replacement === undefined) return this.resolve(written, body);
      return getOrInsert(this.texts, `@${body}`, () => this.decodeAttribute(replacement));
    });
  }

  /** The character of a reference such as `#10`, if XML allows it. */
  character(body: string): string | undefined {
    const code = body[1] === 'x' ? parseInt(body.slice(2), 16) : parseInt(body.slice(1), 10);
    return isChar(code) || (this.allowsControls && code > 0 && code < 0x20) ? String.fromCodePoint(code) : undefined;
  }

  /** The references in text or a tag that no DTD here resolves, also inside entities. `isHtml` ones are read as HTML's. */
  *unknownIn(text: string, seen = new Set<string>()): Generator<{ reference: string; isHtml: boolean }> {
    for (const [reference, body] of text.matchAll(OUTSIDE_SECTIONS)) {
      if (body === undefined || body[0] === '#' || PREDEFINED.has(body) || seen.has(body)) continue;
      seen.add(body);
      const definition = this.definitions.get(body);
      if (definition?.kind === 'internal') yield* this.unknownIn(definition.replacement, seen);
      else yield { reference, isHtml: !definition && readAsHtml(reference) !== reference };
    }
  }

  private resolve(written: string, body: string | undefined): string {
    if (body === undefined) return written;
    if (body[0] === '#') return this.character(body) ?? written;
    const replacement = this.textReplacement(body);
    if (replacement !== undefined) return getOrInsert(this.texts, body, () => this.decodeText(replacement));
    return PREDEFINED.get(body) ?? (this.definitions.has(body) ? written : readAsHtml(written));
  }

  private textReplacement(name: string | undefined): string | undefined {
    const definition = name === undefined ? undefined : this.definitions.get(name);
    if (definition?.kind !== 'internal') return undefined;
    const { markup, problem } = this.expansionOf(name);
    return markup === undefined && problem === undefined ? definition.replacement : undefined;
  }

  /** `outer` lists the enclosing entities. It is no field, since a cancelled query would leave that half updated. */
  private expansionOf(body: string | undefined, outer: readonly string[] = []): Expansion {
    if (body === undefined) return faulty('A "&" starts a reference. For the character itself, write "&amp;".');
    if (body[0] === '#') {
      return this.character(body) ? ONE_CHARACTER : faulty(`&${body}; refers to a character that XML does not allow.`);
    }
    if (PREDEFINED.has(body)) return ONE_CHARACTER;
    const definition = this.definitions.get(body);
    this.mayHaveUnknown ||= definition?.kind !== 'internal';
    if (!definition) return this.mayBeIncomplete ? ONE_CHARACTER : undefinedEntity(`&${body};`);
    if (definition.kind === 'internal')
      return this.expansions.get(body) ?? this.analyse(body, definition.replacement, outer);
    if (definition.kind === 'external') return { ...ONE_CHARACTER, isExternal: true };
    return faulty(`The entity &${body}; is unparsed data, which a reference cannot insert.`);
  }

  private analyse(name: string, replacement: string, outer: readonly string[]): Expansion {
    if (outer.includes(name)) return faulty(`The entity &${name}; refers to itself.`);
    checkEntityDepth(outer.length);
    const chain = [...outer, name];
    const expansion: Expansion = { cost: replacement.length, isEmpty: false };
    if (replacement.includes('<')) expansion.markup = replacement;
    let emptyLength = 0;
    for (const [written, body] of replacement.matchAll(OUTSIDE_SECTIONS)) {
      if (written[0] !== '&') continue;
      const inner = this.expansionOf(body, chain);
      expansion.cost += inner.cost + 1 - written.length;
      if (inner.isEmpty) emptyLength += written.length;
      if (inner.markup !== undefined) expansion.markup = replacement;
      expansion.isExternal ||= inner.isExternal;
      expansion.problem ??= inner.problem;
      expansion.toleratedError ??= inner.toleratedError;
    }
    expansion.isEmpty = emptyLength === replacement.length;
    const result = expansion.problem === undefined ? expansion : faulty(expansion.problem);
    this.expansions.set(name, result);
    return result;
  }
}

function readAsHtml(reference: string): string {
  return htmlEntities().decodeHTMLStrict(reference);
}

function undefinedEntity(reference: string): Expansion {
  const message = `The entity ${reference} is not defined.`;
  if (readAsHtml(reference) === reference) return faulty(message);
  return { ...ONE_CHARACTER, toleratedError: `${message} It is read as in HTML.` };
}

function faulty(problem: string): Expansion {
  return { ...ONE_CHARACTER, problem };
}

/** Why this reference cannot stand in an attribute value, if it cannot. */
export function problemInAttribute({ problem, markup, isExternal }: Expansion): string | undefined {
  if (markup !== undefined) return 'This entity holds a "<", which an attribute value cannot.';
  return isExternal ? 'An attribute value cannot refer to an external entity.' : problem;
}
