import { ErrorCodes, ResponseError } from 'vscode-languageserver';
import type { Position, Range } from '../protocol';

/** A malformed request is a fault of the client, not of its user, so it gets a JSON-RPC error. */
export function invalidParams(message: string): Error {
  return new ResponseError(ErrorCodes.InvalidParams, message);
}

export function requireStrings<Params>(params: Params, ...fields: (keyof Params & string)[]): void {
  const missing = fields.find((field) => typeof params?.[field] !== 'string');
  if (missing) throw invalidParams(`The parameter ${missing} must be a string.`);
}

export function requireUris(uris: string[]): string[] {
  if (Array.isArray(uris) && uris.every((uri) => typeof uri === 'string')) return uris;
  throw invalidParams('The parameter uris must be a list of strings.');
}

export function requirePosition(position: Position | undefined): void {
  if (Number.isInteger(position?.line) && Number.isInteger(position?.character)) return;
  throw invalidParams('A position must have a line and a character.');
}

export function requireRange(range: Range | undefined): void {
  requirePosition(range?.start);
  requirePosition(range?.end);
}

export function requireOneOf(value: string, name: string, choices: readonly string[]): void {
  if (!choices.includes(value)) throw invalidParams(`The parameter ${name} must be one of ${choices.join(', ')}.`);
}

/** For a list that must not be empty. A missing list is refused as a missing item is. */
export function requireEach<Item>(list: Item[] | undefined, requireItem: (item: Item | undefined) => void): void {
  for (const item of Array.isArray(list) && list.length > 0 ? list : [undefined]) requireItem(item);
}
