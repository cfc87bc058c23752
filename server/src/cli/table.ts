import { frameOf, type Layout, recordOf } from '../export/formats';
import type { Searching } from '../tasks/command-line';
import { tableTask } from '../tasks/table';
import { forEachDocument } from './documents';
import type { Inputs } from './inputs';
import { print, type Status } from './output';
import type { Search } from './search';

/** For `xen query --csv`. */
export async function tabulate(
  inputs: Inputs,
  search: Search,
  paramsFor: (name: string) => Searching,
  namesFiles: boolean,
): Promise<Status> {
  const records: { file: string; fields: Map<string, string> }[] = [];
  const columns = new Set<string>();
  const status = await forEachDocument(inputs, tableTask, paramsFor, ({ name }, { found, rows }) => {
    search.take(name, found);
    search.explainNoise(name, found);
    for (const fields of rows) {
      records.push({ file: name, fields });
      for (const column of fields.keys()) columns.add(column);
    }
    return found.count > 0;
  });
  const layout: Layout = { format: 'csv', isFile: false, namesFiles, columns: [...columns] };
  if (records.length > 0) print(frameOf(layout).head);
  for (const { file, fields } of records) print(recordOf(fields, layout, file));
  return status;
}
