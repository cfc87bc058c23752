import { fieldsOf } from '../export/fields';
import { type Found, search, type Searching, visit, type Visited } from './command-line';
import type { Task } from './task';

/** The rows go on as they are, since the columns are known only once every document has answered. */
export const tableTask: Task<Searching, Visited<{ found: Found; rows: Map<string, string>[] }>> = {
  name: 'table',
  run: (tree, params) =>
    visit(tree, params, () => {
      const [{ matches }, found] = search(tree, params.query);
      return { found, rows: Array.from(matches, (match) => fieldsOf(tree, match)) };
    }),
};
