const LONGEST_NAME = 40;

/** Makes identifiers from XML names, each different from the rest. */
export class Names {
  private readonly taken: Set<string>;
  private readonly lastNumbers = new Map<string, number>();

  constructor(
    private readonly style: 'camel' | 'snake',
    reserved: Iterable<string>,
  ) {
    this.taken = new Set(reserved);
  }

  /** Uses `otherwise` if the name for `hint` is taken. */
  take(hint: string, otherwise = hint): string {
    const first = this.identifier(hint);
    return this.takeLike(this.taken.has(first) ? this.identifier(otherwise) : first);
  }

  isFree(name: string): boolean {
    return !this.taken.has(name);
  }

  /** Takes a name for a type. */
  takeCapitalised(hint: string): string {
    return this.takeLike(capitalised(this.identifier(hint)));
  }

  /** Takes this identifier, with a number if it is taken already. */
  takeLike(base: string): string {
    let name = base;
    let number = this.lastNumbers.get(base) ?? 1;
    while (this.taken.has(name)) name = `${base}${/\d$/.test(base) ? '_' : ''}${++number}`;
    this.lastNumbers.set(base, number);
    this.taken.add(name);
    return name;
  }

  private identifier(hint: string): string {
    const ascii = hint.slice(0, LONGEST_NAME).normalize('NFD').replace(/\p{M}/gu, '');
    const words = (ascii.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? []).map((word) => word.toLowerCase());
    if (!/^[a-z]/.test(words[0] ?? '')) words.unshift('item');
    if (this.style === 'snake') return words.join('_');
    return words.map((word, index) => (index === 0 ? word : capitalised(word))).join('');
  }
}

export function capitalised(word: string): string {
  return word.replace(/^./, (first) => first.toUpperCase());
}

export function plural(word: string): string {
  if (/[^aeiou]y$/.test(word)) return `${word.slice(0, -1)}ies`;
  return /(s|x|ch|sh)$/.test(word) ? `${word} list` : `${word}s`;
}

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name);
}

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}
