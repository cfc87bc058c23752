/** Runs steps one after another. A step that fails does not stop those after it. */
export class InTurn {
  private last: Promise<unknown> = Promise.resolve();

  run(step: () => Promise<void>): Promise<void> {
    const running = this.last.then(step);
    this.last = running.catch(() => {});
    return running;
  }
}
