// What a script gives: the lines that it prints, or else its value.
import type { Match } from '../engine';
import { checkSize } from './errors';
import { Nodes } from './values/nodes';
import { isNumeric, toDouble } from './values/numbers';
import { Pattern } from './values/patterns';
import { Dictionary, Entry, isList, isPathResult, joinTexts, Matcher, membersOf, toText } from './values/value';
import type { Value } from './values/value';

/** What a script prints. A line that is just one node stays that node, and so keeps its place in the document. */
export class Printout {
  private readonly ended: Value[] = [];
  private open = '';
  private characters = 0;

  get lines(): Value[] {
    return this.open === '' ? this.ended : [...this.ended, this.open.replace(/\n$/, '')];
  }

  print(value: Value, endsLine: boolean): void {
    const isOneNode = endsLine && this.open === '' && isPathResult(value) && value.length === 1;
    const text = isOneNode ? '' : toText(value);
    checkSize((this.characters += text.length), 'characters', 'The query prints more than');
    this.open += text;
    if (!endsLine) return;
    checkSize(this.ended.push(isOneNode ? value : this.open), 'lines', 'The query prints more than');
    this.open = '';
  }
}

/** A list gives a match for each member, and nodes one for each node. */
export function matchesOf(value: Value): ArrayLike<Match> {
  if (value instanceof Nodes) return value.all();
  const matches: Match[] = [];
  let characters = 0;
  for (const member of isList(value) || value instanceof Matcher ? membersOf(value) : [value]) {
    if (member instanceof Nodes && member.shape !== 'list') {
      for (let index = 0; index < member.length; index++) matches.push(member.ids[index]);
    } else if (member !== null) {
      const match = valueMatch(member);
      if (typeof member !== 'string') checkSize((characters += match.text.length), 'characters');
      matches.push(match);
    }
  }
  return matches;
}

function valueMatch(value: Value): Exclude<Match, number> {
  if (typeof value === 'string' || value instanceof Pattern) return { kind: 'string', text: toText(value) };
  if (typeof value === 'boolean') return { kind: 'boolean', text: String(value) };
  if (isNumeric(value)) return { kind: 'number', text: toText(value) };
  return { kind: value instanceof Dictionary || value instanceof Entry ? 'map' : 'array', text: toJson(value) };
}

function toJson(value: Value): string {
  if (value instanceof Entry || value instanceof Dictionary) {
    const entries = value instanceof Entry ? [value] : value.entries;
    return `{${joinTexts(entries, ',', (entry) => `${JSON.stringify(toText(entry.key))}:${toJson(entry.value)}`)}}`;
  }
  if (isList(value) || value instanceof Matcher) return `[${joinTexts(membersOf(value), ',', toJson)}]`;
  const isBare = value === null || typeof value === 'boolean' || (isNumeric(value) && Number.isFinite(toDouble(value)));
  return isBare ? toText(value) : JSON.stringify(toText(value));
}
