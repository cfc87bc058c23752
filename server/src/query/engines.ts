import type { Dialect } from '../protocol';
import type { Engine } from './engine';
import { gpathEngine } from './gpath';
import { ensure } from './set-up';
import { xenEngine } from './xen';
import { xpathEngine } from './xpath';
import { prepareXPath31, xpath31Engine } from './xpath31';

export const ENGINES: Record<Dialect, Engine> = {
  xpath: xpathEngine,
  xpath31: {
    ...xpath31Engine,
    run(query) {
      ensure(prepareXPath31);
      return xpath31Engine.run(query);
    },
  },
  xen: xenEngine,
  gpath: gpathEngine,
};
