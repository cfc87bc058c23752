// Reads a query sheet. Each line stands alone, so a fault in one never costs another.
import { DIALECTS, type Dialect } from '../protocol';
import { nearest } from '../query/nearest';
import { NC_NAME } from '../tree/characters';

/** Text within one line. The line counts from 0, and `start` is in UTF-16 units. */
export interface Piece {
  line: number;
  start: number;
  text: string;
}

/** What the directives above a line have set. */
export interface Scope {
  source?: Piece;
  dialect: Dialect | 'auto';
  namespaces: Record<string, string>;
  variables: Record<string, string>;
}

export interface SheetQuery extends Piece, Scope {}

export interface SheetFault extends Piece {
  message: string;
}

export interface Sheet {
  lines: string[];
  /** For each line. */
  scopes: Scope[];
  sources: Piece[];
  queries: SheetQuery[];
  faults: SheetFault[];
}

export const DIRECTIVES = ['source', 'dialect', 'namespace', 'variable'];
export const DIALECT_CHOICES = ['auto', ...DIALECTS] as const;

/** No query starts with a word, a colon and a blank, so later releases can add directives. */
const DIRECTIVE = /^([a-z]+):(?:\s+|$)/;
const BINDING = new RegExp(`^(${NC_NAME})\\s*=\\s*(.*)$`, 'u');

export type Line = { kind: 'blank' | 'comment' | 'query' } | { kind: 'directive'; name: string; valueStart: number };

export function classify(line: string): Line {
  const text = line.trimStart();
  if (text === '' || text.startsWith('#')) return { kind: text ? 'comment' : 'blank' };
  const [lead, name] = DIRECTIVE.exec(text) ?? [];
  return lead ? { kind: 'directive', name, valueStart: line.length - text.length + lead.length } : { kind: 'query' };
}

export function readSheet(text: string): Sheet {
  const sheet: Sheet = { lines: text.split(/\r\n?|\n/), scopes: [], sources: [], queries: [], faults: [] };
  let scope: Scope = { dialect: 'auto', namespaces: {}, variables: {} };
  for (const [line, written] of sheet.lines.entries()) {
    const whole = { line, start: written.length - written.trimStart().length, text: written.trim() };
    const parsed = classify(written);
    if (parsed.kind === 'query') sheet.queries.push({ ...whole, ...scope });
    if (parsed.kind === 'directive') {
      const value = { line, start: parsed.valueStart, text: written.slice(parsed.valueStart).trimEnd() };
      const change = readDirective(parsed.name, value, scope);
      if (typeof change === 'string') sheet.faults.push({ ...whole, message: change });
      else scope = { ...scope, ...change };
      if (parsed.name === 'source' && value.text) sheet.sources.push(value);
      // The queries below must not quietly answer from the source before.
      else if (parsed.name === 'source') scope = { ...scope, source: undefined };
    }
    sheet.scopes.push(scope);
  }
  return sheet;
}

/** What the directive changes, or what is wrong with it. */
function readDirective(name: string, value: Piece, { namespaces, variables }: Scope): Partial<Scope> | string {
  switch (name) {
    case 'source':
      return value.text ? { source: value } : 'Name a file or a glob, as in "source: data/*.xml".';
    case 'dialect': {
      const dialect = DIALECT_CHOICES.find((each) => each === value.text);
      return dialect ? { dialect } : `The dialect must be one of ${DIALECT_CHOICES.join(', ')}.`;
    }
    case 'namespace': {
      const [, prefix, uri] = BINDING.exec(value.text) ?? [];
      return uri ? { namespaces: { ...namespaces, [prefix]: uri } } : 'Write "namespace: prefix = URI".';
    }
    case 'variable': {
      const [, variable, text] = BINDING.exec(value.text.replace(/^\$/, '')) ?? [];
      return variable ? { variables: { ...variables, [variable]: text } } : 'Write "variable: name = value".';
    }
    default: {
      const near = nearest(name, DIRECTIVES);
      const advice = near ? `Did you mean ${near}?` : `This release knows ${DIRECTIVES.join(', ')}.`;
      return `There is no directive ${name}. ${advice}`;
    }
  }
}
