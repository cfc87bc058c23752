// The value inside a node as it is written.
import { trimSpace } from './characters';

/** The value in `name="value"`, also when a quote is missing. */
export function betweenQuotes(attribute: string): string {
  const value = trimSpace(attribute.slice(attribute.indexOf('=') + 1));
  if (value[0] !== '"' && value[0] !== "'") return value;
  return value.length > 1 && value.endsWith(value[0]) ? value.slice(1, -1) : value.slice(1);
}

export function commentValue(written: string): string {
  return written.slice('<!--'.length, -'-->'.length);
}

export function instructionValue(written: string, target: string): string {
  return written.slice('<?'.length + target.length, -'?>'.length).replace(/^[ \t\r\n]+/, '');
}
