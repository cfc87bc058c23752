import type { Doc } from '../../../../languages/writing/printer';
import type { Coder } from '../../coder';
import type { Markup } from '../../markup/model';
import { isIndentable, surrounded } from './calls';

/** Prints `root` with either etree module. `whole` is what to serialise, and `fix` is a call on the serialised string. */
export function printInPython(markup: Markup, module: string, coder: Coder, { whole = 'root', fix = '' } = {}): Doc[] {
  const serialise = (node: string): string => `${module}.tostring(${node}, encoding="unicode")${fix}`;
  const text = (): string => `${coder.use('xml.sax.saxutils.escape')}(root.text or "", {"\\r": "&#13;"})`;
  const output = markup.isWrapped ? `${text()} + "".join(${serialise('child')} for child in root)` : serialise(whole);
  return [
    ...(isIndentable(markup) ? [`${module}.indent(root)`] : []),
    `${coder.use('sys')}.stdout.reconfigure(encoding="utf-8")`,
    ['print(', surrounded(markup, output, coder), ')'],
  ];
}
