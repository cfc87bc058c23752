import { writeTest } from '../codegen/assertions/write-test';
import { inputOf } from '../files/code-input';
import type { TestTarget } from '../protocol';
import { isNode } from '../query/engine';
import { DOCUMENT } from '../tree/node';
import { XenError } from '../tree/xen-error';
import { readDocument, withInput } from './documents';
import { howToRead, STDIN } from './inputs';
import { print, report, type Status } from './output';
import { Search, type SearchOptions } from './search';

type Options = SearchOptions & { select?: string };

export function printAssertions(target: TestTarget, file: string | undefined, options: Options): Status {
  return withInput(file, (input) => {
    const [{ path, name }, { select }] = [input, options];
    const tree = readDocument(input, options);
    const matches = select === undefined ? [DOCUMENT] : new Search(select, options).select(name, tree);
    if (matches.length === 0) return false;
    if (!matches.every(isNode)) throw new XenError('The expression must give nodes of the document, not values.');
    const source = path === STDIN ? {} : inputOf(path, howToRead(options), path);
    const { code, warnings } = writeTest(tree, matches, target, source);
    for (const warning of warnings) report(`${name}: ${warning}`);
    print(code);
    return true;
  });
}
