// How a language marks its strings, escapes and comments, and the pieces that several languages share.

export interface StringKind {
  /** If there are none, a backslash is ordinary text. */
  escapes?: Escapes;
  /** A backslash is text, but a quote after it does not end the string. */
  isRaw?: boolean;
  /** A quote is written twice, and the string may span lines, as any in triple quotes or backticks may. */
  isVerbatim?: boolean;
  /** The language whose rule removes the indentation of its lines. */
  block?: 'java' | 'csharp';
  /** What opens an interpolation, such as `${`. */
  interpolation?: string;
  /** `$name` is one too, without braces. */
  interpolatesNames?: boolean;
}

export interface StringSyntax {
  /** A pattern without groups. */
  comment: string;
  /** A pattern without groups, for an opening quote with its prefix. */
  opener: string;
  kindOf(prefix: string, quote: string): StringKind;
  /** Literals side by side are one, without a plus sign. */
  joinsNeighbours?: boolean;
  formats?: FormatSyntax[];
}

/** A way to fill a string's fields with arguments. */
export interface FormatSyntax {
  /** Matches the end of the code before the string, if the call starts there. */
  before?: RegExp;
  /** Matches the code after the string, up to the first argument. */
  after: RegExp;
  /** It is an operator, so what follows its parentheses belongs to its operand. */
  takesOperand?: boolean;
  /** Matches the one argument of a form without parentheses. */
  operand?: RegExp;
  /** Finds an escape, or a field with the groups `key` and `spec`. */
  field: RegExp;
  /** The number of the first argument. Default: 0. */
  base?: number;
  /** The code that formats one argument as this field does. */
  write(spec: string, argument: string): string;
}

export interface Escapes {
  /** What a backslash and one character stand for. */
  plain: Record<string, string>;
  /** A pattern for the escapes that give a character by its number. */
  numeric: string;
  /** Whether the backslash of an unknown escape is dropped. By default it stays. */
  isLenient?: boolean;
  /** A number below 256 is a byte of UTF-8. */
  areBytes?: boolean;
}

export const SLASH_COMMENTS = String.raw`//[^\r\n]*|/\*[^]*?(?:\*/|$)`;
export const PERCENT_FIELD = /%[%n]|%(?:(?<key>\d+)\$)?(?:s|(?<spec>[-#+ 0,]*\d*(?:\.\d+)?[a-zA-Z]))|%/g;
export const BRACE_FIELD = /\{\{|\}\}|\{(?<key>\w*)(?<spec>[!:,][^{}"\\]*)?\}|[{}]/g;
export const isTriple = (quote: string): boolean => quote.length >= 3;

export const hex = (count: string): string => `[\\da-fA-F]{${count}}`;
export const UNICODE = `u${hex('4')}|U${hex('8')}`;
export const OCTAL = '[0-3][0-7]{2}|[0-7]{1,2}';
export const COMMON_ESCAPES = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', '\\': '\\', '"': '"', "'": "'", '\n': '' };
export const C_ESCAPES = { ...COMMON_ESCAPES, a: '\x07', v: '\v' };

export const JSON_ESCAPES: Escapes = { plain: { ...COMMON_ESCAPES, '/': '/' }, numeric: `u${hex('4')}` };
export const JVM_ESCAPES: Escapes = { plain: { ...COMMON_ESCAPES, s: ' ', $: '$' }, numeric: `u+${hex('4')}|${OCTAL}` };
export const BYTE_ESCAPES: Escapes = { plain: C_ESCAPES, numeric: `x${hex('2')}|${OCTAL}`, areBytes: true };

/** What most languages agree on, for a language that Xen does not know. */
export const USUAL_STRINGS: StringSyntax = {
  comment: '(?!)',
  opener: '"""|\'\'\'|["\'`]',
  kindOf: () => ({ escapes: JVM_ESCAPES }),
};

/** A log holds JSON's strings and Python's bytes. It has no comments, so the `//` of a URL starts none. */
export const LOGGED_STRINGS: StringSyntax = {
  comment: '(?!)',
  opener: String.raw`"|\bb'`,
  kindOf: (prefix) => ({ escapes: prefix ? BYTE_ESCAPES : JSON_ESCAPES }),
};
