import { convert } from '../builders/convert';
import { isNode } from '../query/engine';
import { XenError } from '../tree/xen-error';
import { forEachDocument } from './documents';
import { oneInput } from './inputs';
import { print, report, type Status } from './output';
import { Search, type SearchOptions } from './search';

export interface ConvertOptions extends SearchOptions {
  program?: boolean;
  loops?: boolean;
  select?: string;
}

export function convertFile(target: string, file: string | undefined, options: ConvertOptions): Status {
  const { program, loops, select } = options;
  const search = select === undefined ? undefined : new Search(select, options);
  return forEachDocument(oneInput(file), {}, (input) => {
    const matches = search && Array.from(search.run(input).matches);
    search?.explainIfEmpty();
    if (matches?.length === 0) return false;
    if (matches && !matches.every(isNode)) throw new XenError('The expression gives values, not nodes to convert.');
    const form = program ? 'program' : 'snippet';
    const { code, imports, warnings } = convert(input.tree, { target, form, loops }, matches ?? 'document');
    for (const warning of warnings) report(`${input.name}: ${warning}`);
    if (!program && imports.length > 0) print(`${imports.join('\n')}\n\n`);
    print(program ? code : `${code}\n`);
    return true;
  });
}
