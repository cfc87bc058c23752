// XPath's regular expressions, checked by their own grammar and put into JavaScript's syntax. Only the flag `u` is
// used, since `v` differs between releases of Node.
import { NAME_CHAR, NAME_START_CHAR } from 'xmlchars/xml/1.0/ed5';
import { getOrInsert } from '../../../tree/collections';
import { unlessThrown } from '../../../tree/errors';
import { onFirstUse } from '../../../tree/set-up';
import { excerpt, fail } from '../model/errors';

export interface Pattern {
  /** Global. */
  regex: RegExp;
  /** By group number, the group that holds it, or 0. */
  parents: number[];
}

const CACHE_SIZE = 200;
const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;
const SINGLE_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const CLASS_ESCAPES: Record<string, string | undefined> = {
  s: ' \\t\\r\\n',
  d: '\\p{Nd}',
  w: '\\p{L}\\p{M}\\p{N}\\p{S}',
  i: NAME_START_CHAR,
  c: NAME_CHAR.replace(/^-/, '\\-'),
};
/** Unicode's blocks start and end at multiples of this. */
const BLOCK_UNIT = 16;
const CODE_POINTS = 0x110000;

/** Its package does not export its types. */
type XsPattern = { compile(pattern: string, options: { language: 'xpath' }): (text: string) => boolean };

const xspattern = onFirstUse(() => require('xspattern') as XsPattern);
const blockRanges = new Map<string, string>();
const cache = new Map<string, Pattern>();

export function patternOf(source: string, flags = ''): Pattern {
  if (cache.size > CACHE_SIZE) cache.clear();
  return getOrInsert(cache, `${flags}/${source}`, () => {
    if (!/^[smixq]*$/.test(flags)) fail('FORX0001', `The flags are s, m, i, x and q, not ${excerpt(flags)}.`);
    return new Translator(source, flags).pattern();
  });
}

/** One character, or a set of them in JavaScript's syntax. */
type Member = { character: string } | { set: string; isNegated: boolean };

class Translator {
  /** What is left to read. */
  private rest: string;
  private readonly parents = [0];
  private readonly open = [0];
  /** JavaScript's flag `i` would make \p{Lu} match small letters too, so such a pattern spells both cases out. */
  private readonly spellsCases: boolean;

  constructor(
    private readonly source: string,
    private readonly flags: string,
  ) {
    if (flags.includes('q')) this.rest = source.replace(/[\\|.?*+(){}[\]^$]/g, '\\$&');
    else this.rest = flags.includes('x') ? withoutSpace(source) : source;
    this.spellsCases = flags.includes('i') && /\\[pP]\{L[ult]\}/.test(this.rest) && !/\\[1-9]/.test(source);
  }

  pattern(): Pattern {
    const translated = this.branches();
    if (this.rest) this.invalid('a ) has no (');
    const ignoresCase = this.flags.includes('i') && !this.spellsCases;
    return { regex: new RegExp(translated, ignoresCase ? 'giu' : 'gu'), parents: this.parents };
  }

  private branches(): string {
    let translated = '';
    while (this.rest && this.rest[0] !== ')') translated += this.take('|') ? '|' : this.atom() + this.quantifier();
    return translated;
  }

  private atom(): string {
    const character = this.character()!;
    const isMultiline = this.flags.includes('m');
    if (character === '(') return this.group();
    if (character === '[') return this.characterClass();
    if (character === '.') return this.flags.includes('s') ? '[^]' : '[^\\n\\r]';
    if (character === '^') return isMultiline ? '(?:^|(?<=\\n)(?!$))' : '(?:^)';
    if (character === '$') return isMultiline ? '(?:(?=\\n)|(?<!\\n)$)' : '(?:$)';
    if (character === '\\') return /^[1-9]/.test(this.rest) ? this.backReference() : this.matching(this.escape());
    if ('?*+{}]'.includes(character)) this.invalid(`${character} needs a \\ here`);
    return this.matching({ character });
  }

  private group(): string {
    const captures = !this.take('?:');
    if (captures && this.rest[0] === '?') this.invalid('XPath has no lookaround, named groups or inline flags');
    if (captures) this.open.push(this.parents.push(this.open.at(-1)!) - 1);
    const inside = this.branches();
    if (!this.take(')')) this.invalid('a ( has no )');
    if (captures) this.open.pop();
    return `(${captures ? '' : '?:'}${inside})`;
  }

  private quantifier(): string {
    const quantifier = this.take('{') ? this.counts() : ['?', '*', '+'].find((sign) => this.take(sign));
    if (!quantifier) return '';
    return this.take('?') ? `${quantifier}?` : quantifier;
  }

  private counts(): string {
    const counts = this.upToBrace();
    const [, least, most] = /^(\d+)(?:,(\d*))?$/.exec(counts) ?? this.invalid(`{${counts}} is no count`);
    return most && Number(most) < Number(least) ? this.invalid(`{${counts}} counts backwards`) : `{${counts}}`;
  }

  /** It takes as many digits as name a group. */
  private backReference(): string {
    let number = this.character()!;
    while (/^\d/.test(this.rest) && Number(number + this.rest[0]) < this.parents.length) number += this.character();
    if (Number(number) >= this.parents.length || this.open.includes(Number(number)))
      this.invalid(`no group ${number} ends before \\${number}`);
    return `(?:\\${number})`;
  }

  private characterClass(): string {
    const isNegated = this.take('^');
    let members = '';
    const negatedSets: string[] = [];
    do {
      const member = this.rangeOrMember();
      if ('set' in member && member.isNegated) negatedSets.push(this.matching(member));
      else members += 'set' in member ? member.set : this.range(member.character, member.character);
    } while (this.rest[0] !== ']' && !this.rest.startsWith('-['));
    let group = `[${isNegated ? '^' : ''}${members}]`;
    if (negatedSets.length > 0) {
      const anyOf = `(?:[${members}]|${negatedSets.join('|')})`;
      group = isNegated ? `(?:(?!${anyOf})[^])` : anyOf;
    }
    const translated = this.take('-[') ? `(?:(?!${this.characterClass()})${group})` : group;
    return this.take(']') ? translated : this.invalid('a [ has no ]');
  }

  private rangeOrMember(): Member {
    const first = this.member();
    if ('set' in first || /^(?:-\]|--?\[)/.test(this.rest) || !this.take('-')) return first;
    const last = this.member();
    if ('set' in last || last.character.codePointAt(0)! < first.character.codePointAt(0)!)
      this.invalid('a range must rise from one character to another');
    return { set: this.range(first.character, last.character), isNegated: false };
  }

  private member(): Member {
    const character = this.character() ?? this.invalid('a [ has no ]');
    if (character === '[' || character === ']') this.invalid(`${character} needs a \\ here`);
    return character === '\\' ? this.escape() : { character };
  }

  private escape(): Member {
    const letter = this.character() ?? this.invalid('it ends in a \\');
    if ('\\|.?*+(){}-[]^$nrt'.includes(letter)) return { character: SINGLE_ESCAPES[letter] ?? letter };
    const small = letter.toLowerCase();
    const set = small === 'p' && this.take('{') ? this.property(this.upToBrace()) : CLASS_ESCAPES[small];
    return set === undefined ? this.invalid(`XPath has no \\${letter}`) : { set, isNegated: letter !== small };
  }

  private property(name: string): string {
    if (CATEGORY.test(name)) return `\\p{${name}}`;
    const unknown = (): never => this.invalid(`there is no category or block ${name}`);
    return getOrInsert(blockRanges, name, () => blockRange(name) ?? unknown());
  }

  private matching(member: Member): string {
    if ('set' in member) return `[${member.isNegated ? '^' : ''}${member.set}]`;
    return this.spellsCases ? `[${this.range(member.character, member.character)}]` : literal(member.character);
  }

  private range(first: string, last: string): string {
    let range = `${literal(first)}-${literal(last)}`;
    for (let code = first.codePointAt(0)!; this.spellsCases && code <= last.codePointAt(0)!; code++) {
      const character = String.fromCodePoint(code);
      for (const other of [character.toLowerCase(), character.toUpperCase()]) {
        if (other !== character && other.length === character.length) range += literal(other);
      }
    }
    return range;
  }

  private upToBrace(): string {
    const [inside] = this.rest.split('}', 1);
    return this.take(`${inside}}`) ? inside : this.invalid('a } is missing');
  }

  private character(): string | undefined {
    const [character] = this.rest;
    this.rest = this.rest.slice(character?.length);
    return character;
  }

  private take(text: string): boolean {
    const isThere = this.rest.startsWith(text);
    if (isThere) this.rest = this.rest.slice(text.length);
    return isThere;
  }

  private invalid(reason: string): never {
    return fail('FORX0002', `${excerpt(this.source)} is no regular expression: ${reason}.`);
  }
}

function literal(character: string): string {
  return /\w/.test(character) ? character : `\\u{${character.codePointAt(0)!.toString(16)}}`;
}

/** For the flag `x`, which leaves the white space in character classes. */
function withoutSpace(source: string): string {
  let [depth, isEscaped] = [0, false];
  return source.replace(/[^]/g, (character) => {
    if (depth === 0 && ' \t\r\n'.includes(character)) return '';
    if (!isEscaped) depth += Number(character === '[') - Number(character === ']');
    isEscaped = !isEscaped && character === '\\';
    return character;
  });
}

/** JavaScript knows no Unicode blocks, such as `IsGreek`. xspattern does, but tells only whether a character is in one. */
function blockRange(name: string): string | undefined {
  if (!/^Is[a-zA-Z\d-]+$/.test(name)) return undefined;
  const { compile } = xspattern();
  const isInBlock = unlessThrown(() => compile(`\\p{${name}}`, { language: 'xpath' }));
  if (!isInBlock) return undefined;
  let range = '';
  for (let start = 0; start < CODE_POINTS; start += BLOCK_UNIT) {
    if (!isInBlock(String.fromCodePoint(start))) continue;
    range += `\\u{${start.toString(16)}}-\\u{${(start + BLOCK_UNIT - 1).toString(16)}}`;
  }
  return range;
}
