import { convert } from '../codegen/builders/convert';
import { isNode, type Match } from '../query/engine';
import { search } from '../tasks/command-line';
import { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { withDocument } from './documents';
import { print, report, type Status } from './output';
import { Search, type SearchOptions } from './search';

export interface ConvertOptions extends SearchOptions {
  program?: boolean;
  loops?: boolean;
  select?: string;
}

export function convertFile(target: string, file: string | undefined, options: ConvertOptions): Status {
  const { program, loops, select } = options;
  return withDocument(file, options, ({ name }, tree) => {
    const matches = select === undefined ? undefined : selected(new Search(select, options), name, tree);
    if (matches?.length === 0) return false;
    if (matches && !matches.every(isNode)) throw new XenError('The expression gives values, not nodes to convert.');
    const form = program ? 'program' : 'snippet';
    const { code, imports, warnings } = convert(tree, { target, form, loops }, matches ?? 'document');
    for (const warning of warnings) report(`${name}: ${warning}`);
    if (!program && imports.length > 0) print(`${imports.join('\n')}\n\n`);
    print(program ? code : `${code}\n`);
    return true;
  });
}

function selected(selection: Search, name: string, tree: Tree): Match[] {
  const [{ matches }, found] = search(tree, selection.queryFor(name));
  selection.take(name, found);
  selection.explainIfEmpty();
  return Array.from(matches);
}
