import type { Dialect } from '../protocol';
import type { Engine } from './engine';
import { gpathEngine } from './gpath';
import { xenEngine } from './xen';
import { xpathEngine } from './xpath';
import { loadXPath31 } from './xpath31';

export const ENGINES: Record<Dialect, Engine> = {
  xpath: xpathEngine,
  get xpath31() {
    return loadXPath31();
  },
  xen: xenEngine,
  gpath: gpathEngine,
};
