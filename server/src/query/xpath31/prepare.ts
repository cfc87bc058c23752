// What it takes to parse and compile an expression for one document.
import { askForLargerStack } from '../../tree/stack';
import { type Query, QueryError, type Variables } from '../engine';
import { NamespaceRules } from '../namespaces';
import { ProgramCompiler } from './compile/compiler';
import { lookUp } from './functions';
import { STANDARD_PREFIXES } from './model/atomics';
import { DynamicContext } from './model/dynamic-context';
import { CodedError, errorAt, located } from './model/errors';
import { Forest } from './model/forest';
import type { Program } from './syntax/ast';
import { Parser } from './syntax/parser';
import type { PrefixResolver } from './syntax/reader';

/** What sets XPath 3.1 and XQuery apart. They share their engine. */
export interface Language<Parsed extends Program = Program> {
  parse(expression: string, resolvePrefix: PrefixResolver, variables?: Variables, isUnfinished?: boolean): Parsed;
  compilerFor(program: Parsed, query: Query): ProgramCompiler;
  /** Puts spaces in place of the quotes and brackets that are only text, as in `<a b="(">`. */
  withoutText?(expression: string): string;
}

export const XPATH_31: Language = {
  parse: (...args) => new Parser(...args).program(),
  compilerFor: (program, query) => new ProgramCompiler(contextFor(program, query), query, !program.parsesXml),
};

/** For the prefixes of functions, types and variables that are not standard. */
export function prefixesOf(query: Query): PrefixResolver {
  const rules = new NamespaceRules(query.tree, query);
  return (prefix, start) => {
    const uri = rules.resolve(prefix);
    if (uri) return uri;
    throw rules.unknownPrefix(prefix, query.expression, start);
  };
}

export function contextFor({ namespaces, usesNamespaceAxis }: Program, query: Query): DynamicContext {
  const forest = new Forest(query, usesNamespaceAxis);
  const resolve = (prefix: string): string | undefined =>
    namespaces.get(prefix) ?? STANDARD_PREFIXES.get(prefix) ?? (prefix ? forest.main.rules.resolve(prefix) : undefined);
  return new DynamicContext(forest, resolve, lookUp, query.now);
}

/** Makes sure that every error in an expression has a span and the specification's code. */
export function withCodes<T>(expression: string, work: () => T): T {
  const whole = { start: 0, end: expression.length };
  try {
    return work();
  } catch (thrown) {
    const error = located(thrown, whole);
    if (error instanceof RangeError && error.message.includes('call stack')) {
      askForLargerStack();
      const message = 'The query calls itself, or nests its values, too deeply. A recursion may lack its end.';
      throw errorAt(whole, 'XPDY0130', message);
    }
    if (!(error instanceof QueryError) || error instanceof CodedError) throw error;
    throw errorAt(error, error.code ?? 'XPST0003', error.message, error.correction);
  }
}
