import type { Dialect } from '../protocol';
import type { Engine } from './engine';
import { xenEngine } from './xen';
import { xpathEngine } from './xpath';

export const ENGINES: Record<Dialect, Engine> = {
  xpath: xpathEngine,
  xpath31: xpathEngine,
  xen: xenEngine,
  gpath: xenEngine,
};
