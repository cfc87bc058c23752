import { escapeAttribute } from '../edits/escape';
import { PathWriter, styleFor } from '../paths/path-writer';
import type { PathStyle } from '../protocol';
import { isNode, type Match } from '../query/engine';
import { nodeKindOf } from '../query/node-kind';
import { textOf, type Outcome } from '../query/run-query';
import { Kind } from '../tree/node';
import { forEachDocument, placeOf, type InputDocument } from './documents';
import { findInputs } from './inputs';
import { print, type Status } from './output';
import { Search, type SearchOptions } from './search';

export interface QueryOptions extends SearchOptions {
  json?: boolean;
  xml?: boolean;
  count?: boolean;
  paths?: boolean;
  style?: PathStyle;
  filesWithMatches?: boolean;
  lineNumber?: boolean;
  withFilename?: boolean;
  /** False after --no-filename. */
  filename: boolean;
  raw?: boolean;
  null?: boolean;
  quiet?: boolean;
  recover?: boolean;
}

export function query(expression: string, given: string[], options: QueryOptions): Status {
  const inputs = findInputs(given);
  const search = new Search(expression, options, inputs.areSeveral);
  const printer = new Printer(expression, options, options.filename && (options.withFilename ?? inputs.areSeveral));
  const status = forEachDocument(inputs, options, (input) => {
    const outcome = search.run(input);
    if (!options.quiet) printer.print(input, outcome);
    return outcome.matches.length > 0;
  });
  if (!options.quiet) printer.finish();
  search.requirePrefixes();
  if (!options.quiet) search.explainIfEmpty();
  return status;
}

class Printer {
  private jsonItems = 0;

  constructor(
    private readonly expression: string,
    private readonly options: QueryOptions,
    private readonly namesFiles: boolean,
  ) {}

  print(input: InputDocument, outcome: Outcome): void {
    const { options } = this;
    const { matches } = outcome;
    const file = this.namesFiles ? `${input.name}:` : '';
    const end = options.null ? '\0' : '\n';
    if (options.count) return print(file + matches.length + end);
    if (options.filesWithMatches) return print(matches.length > 0 ? input.name + end : '');
    const describe = this.describer(input, outcome);
    for (let index = 0; index < matches.length; index++) {
      const match = matches[index];
      if (options.json) print((this.jsonItems++ === 0 ? '[\n  ' : ',\n  ') + describe(match));
      else if (options.lineNumber && isNode(match))
        print(`${placeOf(input, input.tree.span(match).start)}:${describe(match)}${end}`);
      else print(file + describe(match) + end);
    }
  }

  finish(): void {
    if (this.options.json) print(this.jsonItems === 0 ? '[]\n' : '\n]\n');
  }

  private describer({ name: file, tree }: InputDocument, { dialect }: Outcome): (match: Match) => string {
    const { options } = this;
    const value = (match: Match): string => textOf(tree, dialect, match);
    if (options.xml) {
      return (match) => {
        if (!isNode(match)) return match.text;
        if (!tree.isWritten(match) && tree.kind(match) === Kind.Attribute) {
          return `${tree.name(match).qualified}="${escapeAttribute(tree.value(match))}"`;
        }
        return tree.sourceOf(match);
      };
    }
    if (!options.json && !options.paths)
      return options.raw || options.null ? value : (match) => onOneLine(value(match));
    const writer = new PathWriter(tree, { ...options, namespaces: options.ns });
    const style = options.style ?? styleFor(dialect, this.expression);
    if (options.paths) return (match) => (isNode(match) ? writer.writeOrXPath(match, style) : onOneLine(match.text));
    return (match) => {
      if (!isNode(match)) return JSON.stringify({ file, kind: match.kind, value: match.text });
      const { line, character } = tree.lines.locate(tree.span(match).start);
      const place = { line: line + 1, column: character + 1, path: writer.writeOrXPath(match, style) };
      return JSON.stringify({ file, kind: nodeKindOf(tree, match), value: value(match), ...place });
    };
  }
}

function onOneLine(value: string): string {
  return value.replace(/[\r\n]/g, (lineEnd) => (lineEnd === '\n' ? '\\n' : '\\r'));
}
