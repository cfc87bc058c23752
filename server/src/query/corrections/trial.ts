import type { Dialect } from '../../protocol';

/** Runs a would-be correction, by default in the dialect that was asked for. */
export type Trial = (expression: string, dialect?: Dialect) => 'finds' | 'empty' | 'fails';
