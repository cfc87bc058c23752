import type { Coder } from '../../coder';
import { isIndentable, type Markup } from '../../markup/model';
import type { Serialised } from '../../target';

/** With either etree module. `whole` is a call on the root that gives what to serialise, and `fix` one on the string. */
export function serialiseInPython(markup: Markup, module: string, coder: Coder, { whole = '', fix = '' }): Serialised {
  const root = coder.own('root');
  const serialise = (node: string): string => `${module}.tostring(${node}, encoding="unicode")${fix}`;
  const statements = isIndentable(markup) ? [`${module}.indent(${root})`] : [];
  if (!markup.isWrapped) return { statements, text: serialise(root + whole) };
  const leading = `${coder.use('xml.sax.saxutils.escape')}(${root}.text or "", {"\\r": "&#13;"})`;
  return { statements, text: `${leading} + "".join(${serialise('child')} for child in ${root})` };
}
