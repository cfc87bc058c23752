// How each language marks its strings.
import { type Escapes, ESCAPES } from './string-escapes';

export interface StringKind {
  closer: string;
  /** Without them, a backslash is text. */
  escapes?: Escapes;
  /** A backslash is text, but a quote after it does not end the string. */
  guardsQuotes?: boolean;
  /** A quote is written twice. */
  doublesQuotes?: boolean;
  spansLines?: boolean;
  /** Whose rule takes the indentation off its lines. */
  block?: 'java' | 'csharp';
  /** What opens a piece of code inside it. */
  hole?: string;
}

export interface StringSyntax {
  /** Patterns without groups. An opener is a quote with its prefix. */
  comment: string;
  opener: string;
  kindOf(prefix: string, quote: string): StringKind;
  /** Literals side by side are one, without a plus sign. */
  joinsNeighbours?: boolean;
}

const SLASHES = String.raw`//[^\r\n]*|/\*[^]*?(?:\*/|$)`;
const isTriple = (quote: string): boolean => quote.length >= 3;

const JSON_STRINGS: StringSyntax = {
  comment: SLASHES,
  opener: '"',
  kindOf: (_, closer) => ({ closer, escapes: ESCAPES.json }),
};

const JAVA: StringSyntax = {
  comment: SLASHES,
  opener: `"""|["']`,
  kindOf: (_, closer) => ({
    closer,
    escapes: ESCAPES.jvm,
    ...(isTriple(closer) && { spansLines: true, block: 'java' }),
  }),
};

const GROOVY: StringSyntax = {
  comment: SLASHES,
  opener: `"""|'''|["']`,
  kindOf: (_, closer) => ({
    closer,
    escapes: ESCAPES.jvm,
    spansLines: isTriple(closer),
    hole: closer[0] === '"' ? '${' : undefined,
  }),
};

const KOTLIN: StringSyntax = {
  ...JAVA,
  kindOf: (_, closer) => ({
    closer,
    hole: '${',
    ...(isTriple(closer) ? { spansLines: true } : { escapes: ESCAPES.jvm }),
  }),
};

const CSHARP: StringSyntax = {
  comment: `${SLASHES}|#[^\\r\\n]*`,
  opener: String.raw`(?:\$?@|@\$)"|\${0,9}"{3,}|\$?"|'`,
  kindOf(prefix, closer) {
    const hole = '{'.repeat(prefix.replace('@', '').length) || undefined;
    if (prefix.includes('@')) return { closer, hole, doublesQuotes: true, spansLines: true };
    return isTriple(closer)
      ? { closer, hole, spansLines: true, block: 'csharp' }
      : { closer, hole, escapes: ESCAPES.csharp };
  },
};

const PYTHON: StringSyntax = {
  comment: '#[^\\r\\n]*',
  opener: String.raw`(?:\b[rRbBuUfFtT]{1,2})?(?:"""|'''|["'])`,
  joinsNeighbours: true,
  kindOf: (prefix, closer) => ({
    closer,
    spansLines: isTriple(closer),
    hole: /[ft]/i.test(prefix) ? '{' : undefined,
    ...(/r/i.test(prefix) ? { guardsQuotes: true } : { escapes: /b/i.test(prefix) ? ESCAPES.bytes : ESCAPES.python }),
  }),
};

/** Its quotes and slashes open nothing, so it is skipped as a comment is. No division follows these signs. */
const REGULAR_EXPRESSION = String.raw`/(?<=(?:[=(,:!&|?]|=>|\breturn)\s{0,20}/)(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+/`;

const JAVASCRIPT: StringSyntax = {
  comment: `${SLASHES}|${REGULAR_EXPRESSION}`,
  opener: '(?:String\\.raw)?`|["\']',
  kindOf: (prefix, closer) => ({
    closer,
    ...(prefix ? { guardsQuotes: true } : { escapes: ESCAPES.javascript }),
    ...(closer === '`' && { spansLines: true, hole: '${' }),
  }),
};

/** What most languages agree on. */
export const USUAL_STRINGS: StringSyntax = {
  comment: '(?!)',
  opener: '"""|\'\'\'|["\'`]',
  kindOf: (_, closer) => ({ closer, escapes: ESCAPES.jvm, spansLines: isTriple(closer) || closer === '`' }),
};

/** JSON's, and Python's bytes. The `//` of an address in a log's own words starts no comment. */
export const LOGGED_STRINGS: StringSyntax = {
  comment: '(?!)',
  opener: String.raw`"|\bb'`,
  kindOf: (prefix, closer) => ({ closer, escapes: prefix ? ESCAPES.bytes : ESCAPES.json }),
};

const BY_LANGUAGE_ID: [RegExp, StringSyntax][] = [
  [/^json/, JSON_STRINGS],
  [/^java$/, JAVA],
  [/^groovy$/, GROOVY],
  [/^kotlin$/, KOTLIN],
  [/^(?:csharp|cs)$/, CSHARP],
  [/^python$/, PYTHON],
  [/^(?:java|type)script/, JAVASCRIPT],
];

export function stringSyntaxOf(languageId: string): StringSyntax | undefined {
  return BY_LANGUAGE_ID.find(([ids]) => ids.test(languageId))?.[1];
}
