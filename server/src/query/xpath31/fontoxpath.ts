import type * as Library from 'fontoxpath';
import { INTERNAL_NAMESPACE } from './functions/in-xpath';
import { HOST_FUNCTIONS } from './functions/host';
import type { Session } from './session';

let loaded: typeof Library | undefined;

/** Loads the library on first use. An interrupted load cannot be repeated, so call this before setting a time limit. */
export function fontoxpath(): typeof Library {
  if (loaded) return loaded;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would load it with the server
  const library = require('fontoxpath') as typeof Library;
  for (const [signature, run] of Object.entries(HOST_FUNCTIONS)) {
    const [, localName, parameters, returns] = /^([\w-]+)\((.*)\) as (.+)$/.exec(signature)!;
    const name = { namespaceURI: INTERNAL_NAMESPACE, localName };
    library.registerCustomXPathFunction(name, parameters.split(', '), returns, ({ currentContext }, ...args) => {
      const session = currentContext as Session;
      try {
        return run(session, ...(args as never[]));
      } catch (error) {
        throw (session.failure = error);
      }
    });
  }
  return (loaded = library);
}
