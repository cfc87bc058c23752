import { writeTest } from '../codegen/assertions/write-test';
import { inputOf } from '../files/code-input';
import type { TestTarget } from '../protocol';
import { isNode } from '../query/engine';
import { DOCUMENT } from '../tree/node';
import { XenError } from '../tree/xen-error';
import { selected } from './convert';
import { withDocument } from './documents';
import { howToRead, STDIN } from './inputs';
import { print, report, type Status } from './output';
import { Search, type SearchOptions } from './search';

export function printAssertions(
  target: TestTarget,
  file: string | undefined,
  options: SearchOptions & { select?: string },
): Status {
  return withDocument(file, options, ({ path, name }, tree) => {
    const { select } = options;
    const matches = select === undefined ? [DOCUMENT] : selected(new Search(select, options), name, tree);
    if (matches.length === 0) return false;
    if (!matches.every(isNode)) throw new XenError('The expression must give nodes of the document, not values.');
    const input = path === STDIN ? {} : inputOf(path, howToRead(options), path);
    const { code, warnings } = writeTest(tree, matches, target, input);
    for (const warning of warnings) report(`${name}: ${warning}`);
    print(code);
    return true;
  });
}
