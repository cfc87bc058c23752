// The evaluator is large, so it loads on first use.
import type { Engine } from '../engine';
import { ensure } from '../set-up';
import type * as Loaded from './engine';

let engine: Engine;

function load(): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  engine = (require('./engine') as typeof Loaded).xpath31Engine;
}

export function loadXPath31(): Engine {
  ensure(load);
  return engine;
}
