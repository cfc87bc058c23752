// Runs rules on one document, which is parsed once for them all.
import type { RuleKind } from '../protocol';
import { type RuleResult, runRule } from '../sheets/rules';
import { Kind } from '../tree/node';
import { type InputParams, requireWellFormed } from './command-line';
import { type Asked, queryOf } from './questions';
import { newTask } from './task';

export interface CheckParams extends InputParams {
  uri: string;
  rules: (Asked & { rule: RuleKind })[];
}

export interface Checked {
  warnings: string[];
  /** One for each rule. */
  results: RuleResult[];
  /** The local names of the document's elements and attributes. */
  names: string[];
}

export const checkTask = newTask<CheckParams, Checked>('check', (tree, { name, uri, rules }) => ({
  warnings: requireWellFormed(tree, { name }),
  results: rules.map((asked) => runRule(asked.rule, queryOf(tree, { ...asked, uri }))),
  names: tree.names.all.flatMap(({ kind, local }) => (kind === Kind.Element || kind === Kind.Attribute ? local : [])),
}));
