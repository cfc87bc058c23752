import { isName, NAME } from '../../tree/characters';

/** A dot and then a name, a quote, `@` or `*`. */
const DOT_PATH = new RegExp(`^\\s*\\.(?:['"@*]|${NAME})`, 'u');

export function isDotPath(expression: string): boolean {
  return DOT_PATH.test(expression);
}

/** A name as a step of a dot path, where a dot in it would start another step. */
export function dotPathName(name: string): string {
  return name.includes('.') || !isName(name) ? `'${name}'` : name;
}
