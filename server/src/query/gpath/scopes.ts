// Where variables live. A closure can be stored and can call itself, so each call has a frame of its own.
import { GroovyError } from './errors';
import { Closure, type Evaluator, type Value } from './values/value';

const MAX_CALL_DEPTH = 250;

interface CallFrame {
  values: Value[];
  /** The frame of the call in which the closure was made. */
  outer?: CallFrame;
}

export interface Slot {
  name: string;
  isParameter: boolean;
  /** How many closures and loops lie round its definition. */
  level: number;
  index: number;
}

/** The variables from outside that some code reads, and whether it reads one of its own. */
export type Reads = { outer: Slot[]; readsInner: boolean };

export class Scopes {
  /** Set from a `return` until its closure ends. */
  hasReturned = false;
  private frame: CallFrame = { values: [] };
  private readonly visible: Slot[] = [];
  /** Each variable that compiled code reads, in the order of compiling. */
  private readonly reads: Slot[] = [];
  /** For the script and for each closure or loop that is being compiled, how many slots it has so far. */
  private readonly slotCounts = [0];
  private callDepth = 0;

  private get level(): number {
    return this.slotCounts.length - 1;
  }

  /** True inside a closure or a loop. */
  get isInClosure(): boolean {
    return this.level > 0;
  }

  get nearestParameter(): string | undefined {
    return this.visible.findLast(({ isParameter }) => isParameter)?.name;
  }

  find(name: string): Slot | undefined {
    return this.visible.findLast((slot) => slot.name === name);
  }

  define(name: string, isParameter = false): Slot {
    const slot = { name, isParameter, level: this.level, index: this.slotCounts[this.level]++ };
    this.visible.push(slot);
    return slot;
  }

  /** What `compile` defines is not seen after it. */
  inBlock<T>(compile: () => T): T {
    const outer = this.visible.length;
    const compiled = compile();
    this.visible.length = outer;
    return compiled;
  }

  tracking<T>(compile: () => T): [T, Reads] {
    const start = this.reads.length;
    const compiled = compile();
    const read = [...new Set(this.reads.slice(start))];
    const outer = read.filter((slot) => this.visible.includes(slot));
    return [compiled, { outer, readsInner: outer.length < read.length }];
  }

  reader(slot: Slot): Evaluator {
    const { level, index } = slot;
    this.reads.push(slot);
    const distance = this.level - level;
    return distance === 0 ? () => this.frame.values[index] : () => this.frameAt(distance).values[index] ?? null;
  }

  writer({ level, index }: Slot): (value: Value) => Value {
    const distance = this.level - level;
    return (value) => (this.frameAt(distance).values[index] = value);
  }

  /** Gives a function that creates the closure. The closure captures the frame that is current at that time. */
  closure(parameters: string[], compileBody: () => Evaluator): () => Closure {
    const body = this.inNextLevel(() => {
      for (const name of parameters) this.define(name, true);
      return compileBody();
    });
    return () => {
      const outer = this.frame;
      if (parameters.length === 1) return new Closure(1, (first) => this.call(body, [first], outer));
      return new Closure(parameters.length, (...args) => this.call(body, args, outer));
    };
  }

  /** For a loop's body. A closure that is made in it keeps the variables of its own round. */
  inOwnFrame(compileBody: () => Evaluator): Evaluator {
    const body = this.inNextLevel(compileBody);
    return () => {
      const outer = this.frame;
      this.frame = { values: [], outer };
      const value = body();
      this.frame = outer;
      return value;
    };
  }

  private inNextLevel(compile: () => Evaluator): Evaluator {
    this.slotCounts.push(0);
    const compiled = this.inBlock(compile);
    this.slotCounts.pop();
    return compiled;
  }

  /** Runs a closure's body, or without `outer` the script. */
  call(body: Evaluator, values: Value[], outer?: CallFrame): Value {
    if (this.callDepth > MAX_CALL_DEPTH)
      throw new GroovyError(`Closures call each other deeper than the limit of ${MAX_CALL_DEPTH}.`);
    const caller = this.frame;
    this.frame = { values, outer };
    this.callDepth++;
    try {
      return body();
    } finally {
      this.frame = caller;
      this.callDepth--;
      this.hasReturned = false;
    }
  }

  private frameAt(distance: number): CallFrame {
    let { frame } = this;
    for (let step = 0; step < distance; step++) frame = frame.outer!;
    return frame;
  }
}
