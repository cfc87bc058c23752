// Debian has only Groovy 2.4.
import { join } from 'node:path';
import { fromCondaForge } from '../../scripts/tool-cache.mjs';

/** For `java -cp`, with the main class `groovy.ui.GroovyMain`. It includes groovy-xml and groovy-json. */
export function groovy4ClassPath(): string {
  return join(fromCondaForge('groovy', '4_0_28', ['--no-deps']), 'libexec/groovy/lib/*');
}
