import type { Dialect } from '../protocol';
import { onFirstUse } from '../tree/set-up';
import type { Engine } from './engine';
import { xenEngine } from './xen';
import { xpathEngine } from './xpath';

const xpath31 = onFirstUse(() => (require('./xpath31/engine') as typeof import('./xpath31/engine')).xpath31Engine);
const xquery = onFirstUse(() => (require('./xquery/engine') as typeof import('./xquery/engine')).xqueryEngine);
const gpath = onFirstUse(() => (require('./gpath/index') as typeof import('./gpath/index')).gpathEngine);

export const ENGINES: Record<Dialect, Engine> = {
  xpath: xpathEngine,
  get xpath31() {
    return xpath31();
  },
  get xquery() {
    return xquery();
  },
  xen: xenEngine,
  get gpath() {
    return gpath();
  },
};
