import * as vscode from 'vscode';
import type { Position, Range } from '../../../server/src/protocol';

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** Unpacks the answer to `xen/ranges`. */
export function toRanges(numbers: number[]): vscode.Range[] {
  const ranges: vscode.Range[] = [];
  for (let at = 0; at < numbers.length; at += 4) {
    ranges.push(new vscode.Range(numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3]));
  }
  return ranges;
}

export function fromPosition({ line, character }: vscode.Position): Position {
  return { line, character };
}

/** VS Code's own ranges turn into arrays in JSON, so they cannot be sent as they are. */
export function fromRange({ start, end }: vscode.Range): Range {
  return { start: fromPosition(start), end: fromPosition(end) };
}
