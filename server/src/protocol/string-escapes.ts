// What a backslash means in each language's strings.

export interface Escapes {
  /** Those of one character. */
  plain: Record<string, string>;
  /** A pattern for those that give a character by its number. */
  numeric: string;
  /** Before any other character the backslash is dropped. Elsewhere it stays. */
  isLenient?: boolean;
  /** A number below 256 is a byte of UTF-8. */
  areBytes?: boolean;
}

const hex = (count: string): string => `[\\da-fA-F]{${count}}`;
const OCTAL = '[0-3][0-7]{2}|[0-7]{1,2}';
const COMMON = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', '\\': '\\', '"': '"', "'": "'", '\n': '' };
const OF_C = { ...COMMON, a: '\x07', v: '\v' };

export const ESCAPES = {
  json: { plain: { ...COMMON, '/': '/' }, numeric: `u${hex('4')}` },
  jvm: { plain: { ...COMMON, s: ' ', $: '$' }, numeric: `u+${hex('4')}|${OCTAL}` },
  csharp: { plain: { ...OF_C, 0: '\0', e: '\x1b' }, numeric: `u${hex('4')}|U${hex('8')}|x${hex('1,4')}` },
  python: { plain: OF_C, numeric: `u${hex('4')}|U${hex('8')}|x${hex('2')}|${OCTAL}` },
  bytes: { plain: OF_C, numeric: `x${hex('2')}|${OCTAL}`, areBytes: true },
  javascript: {
    plain: { ...COMMON, v: '\v' },
    numeric: `u${hex('4')}|u\\{${hex('1,6')}\\}|x${hex('2')}|${OCTAL}`,
    isLenient: true,
  },
} satisfies Record<string, Escapes>;

/** Takes text whose lines end in LF. */
export function undoEscapes(text: string, { plain, numeric, isLenient, areBytes }: Escapes): string {
  const pattern = new RegExp(`((?:\\\\(?:${numeric}))+)|\\\\([^])`, 'g');
  return text.replace(pattern, (written, numbers: string | undefined, character: string) => {
    if (numbers === undefined) return plain[character] ?? (isLenient ? character : written);
    const codes = numbers.split('\\').slice(1).map(codeOf);
    if (codes.some((code) => code > 0x10ffff)) return written;
    const characters = codes.map((code) => String.fromCodePoint(code)).join('');
    const utf8 = areBytes ? Buffer.from(codes).toString() : undefined;
    return utf8 === undefined || utf8.includes('\uFFFD') ? characters : utf8;
  });
}

function codeOf(escape: string): number {
  return /^\d/.test(escape) ? parseInt(escape, 8) : parseInt(escape.replace(/^[uUx]+\{?/, ''), 16);
}
