// What it takes to parse and compile an expression for one document.
import { type Query, QueryError } from '../engine';
import { NamespaceRules } from '../namespaces';
import { ProgramCompiler } from './compile/compiler';
import { lookUp } from './functions';
import { CodedError, errorAt, located } from './model/errors';
import { Forest } from './model/forest';
import { STANDARD_PREFIXES } from './model/names';
import { DynamicContext } from './model/dynamic-context';
import type { Program } from './syntax/ast';
import type { PrefixResolver } from './syntax/reader';

/** For the prefixes of functions, types and variables that are not standard. */
export function prefixesOf(query: Query): PrefixResolver {
  const rules = new NamespaceRules(query.tree, query);
  return (prefix, start) => {
    const uri = rules.resolve(prefix);
    if (uri) return uri;
    throw rules.unknownPrefix(prefix, query.expression, start);
  };
}

export function compilerFor({ namespaces, usesNamespaceAxis, parsesXml }: Program, query: Query): ProgramCompiler {
  const forest = new Forest(query, usesNamespaceAxis);
  const resolve = (prefix: string): string | undefined =>
    namespaces.get(prefix) ?? STANDARD_PREFIXES.get(prefix) ?? (prefix ? forest.main.rules.resolve(prefix) : undefined);
  return new ProgramCompiler(new DynamicContext(forest, resolve, lookUp, query.now), query, !parsesXml);
}

/** Makes sure that every error in an expression has a span and the specification's code. */
export function withCodes<T>(expression: string, work: () => T): T {
  const whole = { start: 0, end: expression.length };
  try {
    return work();
  } catch (thrown) {
    const error = located(thrown, whole);
    if (error instanceof RangeError && error.message.includes('call stack')) {
      throw errorAt(
        whole,
        'XPDY0130',
        'The query calls itself, or nests its values, too deeply. A recursion may lack its end.',
      );
    }
    if (!(error instanceof QueryError) || error instanceof CodedError) throw error;
    throw errorAt(error, error.code ?? 'XPST0003', error.message, error.correction);
  }
}
