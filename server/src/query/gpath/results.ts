import type { Match } from '../engine';
import { checkSize } from './errors';
import { Nodes } from './values/nodes';
import { isNumeric, toDouble } from './values/numbers';
import { Dictionary, Entry, isList, joinTexts, Matcher, membersOf, toText, type Value } from './values/value';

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
  if (typeof value === 'string') return { kind: 'string', text: value };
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
