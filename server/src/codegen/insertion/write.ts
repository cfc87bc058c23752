// The code for a place: statements, an expression or a function, whichever may stand there.
import { LANGUAGES } from '../../languages';
import type { TargetLanguage } from '../../languages/language';
import { apart, type Doc, lines, print } from '../../languages/writing/printer';
import type { CodeLanguage, ConvertOptions } from '../../protocol';
import type { Tree } from '../../tree/tree';
import type { Coder } from '../builders/coder';
import { prepare, snippetOf, surrounded } from '../builders/convert';
import { markupOf } from '../builders/markup/read';
import type { Selection } from '../builders/markup/select';
import { setUp } from '../builders/set-up';
import { type Code, serialised } from '../builders/target';
import { convertSamples } from '../models/convert';
import type { Place } from './place';
import { bindValues, checkPlaceholders } from './values';

export interface Insertion extends Pick<ConvertOptions, 'target' | 'as' | 'name' | 'loops' | 'indent'> {
  file: { text: string; fileName: string; languageId: string };
  /** Without one, the code is statements that could go anywhere. */
  place?: Place;
  /** The code of the values in a string that the XML came from. */
  values: string[];
  isBytes?: boolean;
  /** That string ended in a line break. */
  endsLine?: boolean;
}

/** Each is printed with its values marked, and is empty if the place does not need it. */
export type Pieces = Record<'imports' | 'statements' | 'expression' | 'members', string>;

export function writePieces(tree: Tree, selection: Selection, insertion: Insertion): Pieces & { warnings: string[] } {
  const { file, place, values } = insertion;
  if (insertion.as) return writeDeclarations(tree, selection, insertion);
  const isString = place?.expression?.isString ?? values.length > 0;
  const setup = setUp({
    ...insertion,
    loops: insertion.loops && values.length === 0,
    statement: isString || !place?.expression,
    // The values count as code of the file, so that the names in them stay free.
    destination: { ...file, text: [file.text, ...values].join('\n'), offset: place?.replaced.start },
  });
  const { target, language, indent, warnings, warn } = setup;
  const markup = markupOf(tree, selection, warn);
  if (values.length > 0) checkPlaceholders(markup);
  // The declaration stays as it was written, since the user's code decides the encoding.
  markup.before = markup.before.replace(/^<\?xml[^>]*>/, () => /<\?xml[^>]*>/.exec(tree.source.toString())![0]);
  // A string gets no indentation.
  markup.mixed ||= isString;
  const isJavaScript = !file.languageId.startsWith('typescript');
  const coder = prepare(markup, setup, { scope: place?.scope, isJavaScript }, isString);
  const args = bindValues(coder, target, values);
  const code = target.write(markup, coder);
  const name = markup.nodes.find((node) => node.kind === 'element')?.local ?? 'xml';
  let { statements, result } = built(code, coder, isString, insertion.endsLine);

  const declared = place?.exceptions ?? ['Exception'];
  const mayThrow = (exception: string): boolean =>
    declared.some((each) => /^(?:Exception|Throwable)$/.test(each) || exception.endsWith(`.${each}`));
  const throws = language.catching !== undefined && ![...coder.exceptions].every(mayThrow);
  const hasNoRoom = statements.length > 0 && place?.expression && (!place.statements || throws);
  const type = (isString ? language.stringType : code.type) ?? '';
  const members: Doc[] = [];
  if (args.size > 0 || hasNoRoom || language.typeChecked?.test(coder.destination.code)) {
    const called = coder.functionName(`build ${name}`);
    const body = caught([...statements, coder.statement(['return ', result])], coder);
    members.push(language.define(called, [...args.keys()], body, type, coder));
    result = `${called}(${[...args.values()].join(', ')})`;
    statements = place?.expression ? [] : [language.declare(type, coder.name(`${name} xml`), result)];
  } else if (throws) {
    const variable = coder.name(`${name} xml`);
    statements = [`${type} ${variable};`, ...caught([...statements, [`${variable} = `, result, ';']], coder)];
  }
  members.push(...(code.helpers?.() ?? []));

  const ending = (insertion.isBytes ? '.encode()' : '') + (place?.expression?.terminator ?? '');
  return {
    imports: missingImports(coder.imports(), language, insertion),
    statements: print(lines(statements), indent),
    expression: place?.expression ? print([result, ending], indent) : '',
    members: print(apart(members), indent),
    warnings: [...warnings],
  };
}

function writeDeclarations(tree: Tree, selection: Selection, insertion: Insertion): ReturnType<typeof writePieces> {
  const { file, place } = insertion;
  const surroundings = { ...place, isJavaScript: file.languageId.startsWith('javascript') };
  const result = convertSamples([[tree, selection]], { ...insertion, destination: file }, surroundings);
  const imports = missingImports(result.imports, LANGUAGES[result.language as CodeLanguage], insertion);
  return { imports, statements: '', expression: '', members: result.code, warnings: result.warnings };
}

function missingImports(imports: string[], language: TargetLanguage, { place, file }: Insertion): string {
  return imports.flatMap((each) => language.imports.missing(each, place?.imported ?? [], file) ?? []).join('\n');
}

/** Statements, and an expression that gives the XML after them. */
function built(code: Code, coder: Coder, isString: boolean, endsLine = false): { statements: Doc[]; result: Doc } {
  const { language, markup, setup } = coder;
  const snippet = snippetOf(code, coder);
  if (code.isExpression) return { statements: [], result: snippet };
  if (!isString) return { statements: [snippet], result: code.variable };
  const { statements = [], text, warning } = serialised(code);
  if (warning) setup.warn(warning);
  const isSum = markup.before !== '' || markup.after !== '' || markup.isWrapped || endsLine;
  if (!isSum) return { statements: [snippet, ...statements], result: text };
  // A sum cannot stand everywhere that a literal can.
  const sum = [surrounded(text, coder), endsLine ? [' + ', coder.string('\n')] : ''];
  const variable = coder.name('xml text');
  const declaration = language.declare(language.stringType ?? '', variable, sum);
  return { statements: [snippet, ...statements, declaration], result: variable };
}

function caught(body: Doc[], coder: Coder): Doc[] {
  const { exceptions, language } = coder;
  if (!language.catching || exceptions.size === 0) return body;
  const names = exceptions.has('Exception') ? ['Exception'] : [...exceptions].sort().map((each) => coder.use(each));
  return [language.catching(names, coder.name('e'), body)];
}
