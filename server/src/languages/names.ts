const LONGEST_NAME = 40;
const WORD = /\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}][\p{Ll}\p{Lo}\p{Lm}\p{Mn}\p{Mc}]*\d*|\d+/gu;

interface Style {
  capitalises?: boolean;
  /** Letters that ASCII lacks stay, as they must in a name that people will use. */
  keepsLetters?: boolean;
}

/** Makes identifiers from XML names, each different from the rest. */
export class Names {
  /** Those that have been taken, without the reserved ones. */
  readonly given: string[] = [];
  private readonly taken: Set<string>;
  private readonly lastNumbers = new Map<string, number>();

  constructor(
    private readonly naming: 'camel' | 'snake',
    reserved: Iterable<string>,
    readonly style: Style = {},
  ) {
    this.taken = new Set(reserved);
  }

  /** Uses `otherwise` if the name for `hint` is taken. */
  take(hint: string, otherwise = hint, capitalises = this.style.capitalises): string {
    const [first, second] = [hint, otherwise].map((each) => this.identifier(each, capitalises));
    return this.takeLike(this.taken.has(first) ? second : first);
  }

  isFree(name: string): boolean {
    return !this.taken.has(name);
  }

  /** Takes a name for a type. */
  takeCapitalised(hint: string, otherwise = hint): string {
    return this.take(hint, otherwise, true);
  }

  /** Takes this identifier, with a number if it is taken already. */
  takeLike(base: string): string {
    let name = base;
    let number = this.lastNumbers.get(base) ?? 1;
    while (this.taken.has(name)) name = `${base}${/\d$/.test(base) ? '_' : ''}${++number}`;
    this.lastNumbers.set(base, number);
    this.taken.add(name);
    this.given.push(name);
    return name;
  }

  private identifier(hint: string, capitalises = false): string {
    const short = hint.slice(0, this.style.keepsLetters ? 2 * LONGEST_NAME : LONGEST_NAME);
    const plain = short.normalize('NFD').replace(/\p{M}/gu, '');
    const keepsLetters = this.style.keepsLetters && /(?![a-z])\p{L}/iu.test(plain);
    const words = wordsIn(keepsLetters ? short : plain.replace(/[^ -~]/g, ' '));
    if (!/^\p{L}/u.test(words[0] ?? '')) words.unshift('item');
    if (this.naming === 'snake' && !capitalises) return words.join('_');
    return words.map((word, index) => (index === 0 && !capitalises ? word : capitalised(word))).join('');
  }
}

/** In lower case. Letters beyond U+FFFF are left out, since not every compiler takes them. */
export function wordsIn(name: string): string[] {
  const letters = name.normalize('NFKC').replace(/[^\0-\uFFFF]/gu, ' ');
  return (letters.match(WORD) ?? []).map((word) => word.toLowerCase());
}

export function capitalised(word: string): string {
  return word.replace(/^./, (first) => first.toUpperCase());
}

export function plural(word: string): string {
  if (/[^aeiou]y$/.test(word)) return `${word.slice(0, -1)}ies`;
  if (/child$/i.test(word)) return `${word}ren`;
  if (/\w(?:ss|us|x|ch|sh)$/.test(word)) return `${word}es`;
  return /[a-rt-wyz]$/.test(word) ? `${word}s` : `${word} list`;
}

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name);
}

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}
