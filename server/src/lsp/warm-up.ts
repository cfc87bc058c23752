// V8 compiles code when it first runs, and optimises it on another core once it has run for a while. A sample starts
// both while the server is still idle, so that the first query need not wait for them.
import { load } from '../files/load';
import { runQuery } from '../query/run-query';
import type { Server } from './server';

const SAMPLE_RECORDS = 2000;

export function warmUp(server: Server): void {
  server.onDidInitialize(() => {
    const { tree } = load({ bytes: Buffer.from(`<r>${'\n<a k="1">x</a>'.repeat(SAMPLE_RECORDS)}</r>`) }, {});
    runQuery({ tree, expression: '//*' });
  });
}
