// Reads a query sheet. Each line stands alone, so a fault in one never costs another.
import { DIALECTS, type Dialect, RULE_KINDS, type RuleKind } from '../protocol';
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

export interface Rule {
  kind: RuleKind;
  /** The whole line. */
  written: string;
  /** The comment just above it, or else the line itself. */
  message: string;
}

export interface SheetQuery extends Piece, Scope {
  rule?: Rule;
}

export type SheetRule = SheetQuery & { rule: Rule };

export interface Sheet {
  lines: string[];
  /** For each line. */
  scopes: Scope[];
  sources: Piece[];
  queries: SheetQuery[];
  faults: (Piece & { message: string })[];
}

export const DIRECTIVES = ['source', 'dialect', 'namespace', 'variable', ...RULE_KINDS];
export const NO_SOURCE = 'This query has no source. Put a line such as "source: data.xml" above it.';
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

export function isRuleKind(directive: string): directive is RuleKind {
  return RULE_KINDS.some((kind) => kind === directive);
}

export function isRule(query: SheetQuery): query is SheetRule {
  return query.rule !== undefined;
}

export function readSheet(text: string): Sheet {
  const sheet: Sheet = { lines: text.split(/\r\n?|\n/), scopes: [], sources: [], queries: [], faults: [] };
  let scope: Scope = { dialect: 'auto', namespaces: {}, variables: {} };
  let comment = '';
  for (const [line, written] of sheet.lines.entries()) {
    const whole = { line, start: written.length - written.trimStart().length, text: written.trim() };
    const parsed = classify(written);
    if (parsed.kind === 'query') sheet.queries.push({ ...whole, ...scope });
    if (parsed.kind === 'directive') {
      const value = { line, start: parsed.valueStart, text: written.slice(parsed.valueStart).trimEnd() };
      const change = readDirective(parsed.name, value, scope);
      if (typeof change === 'string') sheet.faults.push({ ...whole, message: change });
      else scope = { ...scope, ...change };
      if (isRuleKind(parsed.name) && value.text) {
        const rule = { kind: parsed.name, written: whole.text, message: comment || whole.text };
        sheet.queries.push({ ...value, ...scope, rule });
      }
      if (parsed.name === 'source' && value.text) sheet.sources.push(value);
      // The queries below must not quietly answer from the source before.
      else if (parsed.name === 'source') scope = { ...scope, source: undefined };
    }
    comment = parsed.kind === 'comment' ? `${comment} ${whole.text.replace(/^#+\s*/, '')}`.trim() : '';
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
    case 'forbid':
    case 'assert':
      return value.text ? {} : `Write "${name}: QUERY".`;
    default: {
      const near = nearest(name, DIRECTIVES);
      const advice = near ? `Did you mean ${near}?` : `This release knows ${DIRECTIVES.join(', ')}.`;
      return `There is no directive ${name}. ${advice}`;
    }
  }
}
