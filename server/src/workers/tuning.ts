/**
 * For a short run over many files, on all cores. V8 would spend a fifth of it optimising code that runs once for each
 * file. Only the V8 of Node 20 knows the first flag; later ones have a cheaper compiler for such code.
 */
export function tuneForShortRun(): void {
  if (!process.versions.node.startsWith('20.')) return;
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  setFlagsFromString('--interrupt-budget=600000 --max-inlined-bytecode-size-cumulative=500');
}
