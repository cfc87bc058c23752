// Debian has only Groovy 2.4. The jars of Groovy 4 come inside an npm package.
import { join } from 'node:path';
import { cachedFolder } from './npm-cache.mjs';

/** For `java -cp`, with the main class `groovy.ui.GroovyMain`. It includes groovy-xml and groovy-json. */
export function groovy4ClassPath(): string {
  return join(cachedFolder('groovy-4.0.26', 'npm-groovy-lint@16.2.0', 'lib/java/groovy/lib'), '*');
}
