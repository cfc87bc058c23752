// One worker, with the batches of jobs that it has been sent and has not answered yet.
import type { Report, TaskName } from '../tasks/task';
import type { Job } from './job';
import type { StartWorker, Worker, WorkerError } from './start';

/** What a worker is sent. */
export interface Batch {
  task: TaskName;
  jobs: Job[];
}

export interface PendingJob<Result> {
  job: Job;
  resolve(reports: Report<Result>[]): void;
}

export interface BatchEvents<Result> {
  onAnswer(answered: PendingJob<Result>[]): void;
  onError(error: WorkerError): void;
  onExit(): void;
}

export class BatchWorker<Result> {
  /** It answers them in order. */
  private readonly batches: PendingJob<Result>[][] = [];
  private readonly worker: Worker;
  private watchdog: NodeJS.Timeout | undefined;

  constructor(start: StartWorker, heapMb: number, { onAnswer, onError, onExit }: BatchEvents<Result>) {
    const onMessage = (answers: Report<Result>[][]): void => {
      const answered = this.batches.shift() ?? [];
      answered.forEach(({ resolve }, at) => resolve(answers[at]));
      onAnswer(answered);
    };
    this.worker = start(heapMb, { onMessage, onError, onExit });
  }

  get batchCount(): number {
    return this.batches.length;
  }

  send(pending: PendingJob<Result>[], batch: Batch): void {
    this.batches.push(pending);
    this.worker.send(batch);
  }

  /** Calls `onStall` if a batch takes longer than a whole interval. */
  watch(intervalMs: number, onStall: () => void): void {
    let [before] = this.batches;
    this.watchdog ??= setInterval(() => {
      const [now] = this.batches;
      if (now && now === before) onStall();
      before = now;
    }, intervalMs);
  }

  /** Gives back the batches that it has not answered. */
  stop(): PendingJob<Result>[][] {
    clearInterval(this.watchdog);
    this.worker.stop();
    return this.batches.splice(0);
  }
}
