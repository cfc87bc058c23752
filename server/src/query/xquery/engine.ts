// XQuery 3.1 without schemas, modules and updates. It extends the parser and the compiler of XPath 3.1.
import type { Span } from '../../tree/node';
import { attempt, replaceSpan } from '../engine';
import { engineFor } from '../xpath31/engine';
import { UNKNOWN_NAMESPACE } from '../xpath31/model/atomics';
import type { Language } from '../xpath31/prepare';
import { XQueryCompiler } from './compile/compiler';
import { type Module, PrologParser } from './syntax/prolog-parser';

export const xqueryEngine = engineFor({
  parse: (...args) => new PrologParser(...args).program(),
  compilerFor: (module, query) => new XQueryCompiler(module, query),
  withoutText(expression) {
    const parser = new PrologParser(expression, () => UNKNOWN_NAMESPACE, undefined, true);
    attempt(() => parser.program());
    const blank = (code: string, span: Span): string =>
      replaceSpan(code, span, code.slice(span.start, span.end).replace(/["'()[\]{}]/g, ' '));
    return parser.textSpans.reduce(blank, expression);
  },
} satisfies Language<Module>);
