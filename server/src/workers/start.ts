// Starting a worker, as a thread of this process or in a process of its own.
// Node's modules for that are loaded late, since most runs of the command start none.
import { join } from 'node:path';
import { OUT_OF_MEMORY } from './limits';

export interface Worker {
  send(message: object): void;
  stop(): void;
}

export type WorkerError = { code?: string; message: string };

export interface WorkerEvents {
  onMessage(message: never): void;
  onError(error: WorkerError): void;
  onExit(): void;
}

export type StartWorker = (heapMb: number, events: WorkerEvents) => Worker;

const WORKER_FILE = join(__dirname, 'worker.js');
/** For a query that recurses deeply. Only the part that is used takes memory. */
const STACK_MB = 64;

type Relayed = { message: never } | { error: WorkerError };

export const startThread: StartWorker = (heapMb, { onMessage, onError, onExit }) => {
  const threads = require('node:worker_threads') as typeof import('node:worker_threads');
  const thread = new threads.Worker(WORKER_FILE, {
    resourceLimits: { maxOldGenerationSizeMb: heapMb, stackSizeMb: STACK_MB },
  });
  thread.on('message', onMessage as (message: unknown) => void);
  thread.on('error', onError).on('exit', onExit);
  return { send: (message) => thread.postMessage(message), stop: () => void thread.terminate() };
};

/** One large allocation past a thread's limit ends its whole process, which must not be the language server. */
export const startProcess: StartWorker = (heapMb, { onMessage, onError, onExit }) => {
  const { fork } = require('node:child_process') as typeof import('node:child_process');
  const child = fork(WORKER_FILE, [String(heapMb)], {
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  let isStopped = false;
  child.on('message', (relayed: Relayed) => ('error' in relayed ? onError(relayed.error) : onMessage(relayed.message)));
  child.on('error', onError);
  child.on('close', (status, signal) => {
    // Node aborts when memory runs out, and the system kills.
    const isMemory = signal === 'SIGABRT' || signal === 'SIGKILL' || status === 134;
    if (!isStopped)
      onError({ code: isMemory ? OUT_OF_MEMORY : undefined, message: `A worker ended (${signal ?? status}).` });
    onExit();
  });
  return {
    // A process that has ended is reported when it closes.
    send: (message) => void child.send(message, () => {}),
    stop() {
      isStopped = true;
      child.kill('SIGKILL');
    },
  };
};

/** What such a process runs. The work is in a thread, so that the process still notices when its parent is gone. */
export function relayToThread(): void {
  const send = (relayed: Relayed): void => void process.send!(relayed);
  const thread = startThread(Number(process.argv[2]), {
    onMessage: (message) => send({ message }),
    onError: ({ code, message }) => send({ error: { code, message } }),
    onExit() {},
  });
  process.on('message', (message: object) => thread.send(message));
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
}
