import { reformatTask } from '../tasks/rewrite';
import { XenError } from '../tree/xen-error';
import { deliver, forEachDocument } from './documents';
import { changeable, findInputs, type InputOptions } from './inputs';
import { print, Status } from './output';

const WIDEST_INDENT = 16;

export interface FormatOptions extends InputOptions {
  recover?: boolean;
  minify?: boolean;
  indent: string;
  width?: string;
  inPlace?: boolean;
  check?: boolean;
}

export async function formatFiles(given: string[], options: FormatOptions): Promise<Status> {
  const { minify, indent, width = '0', inPlace, check, recover } = options;
  if (!/^\d+$/.test(width)) throw new XenError(`--width takes a number of columns, not "${width}".`);
  const params = {
    mode: minify ? 'minify' : 'pretty',
    unit: unitOf(indent),
    width: Number(width),
    inPlace,
    check,
    recover,
  } as const;
  const inputs = await findInputs(given, options);
  let wouldChange = false;
  const status = await forEachDocument(
    inPlace ? changeable(inputs) : inputs,
    reformatTask,
    (name) => ({ ...params, name }),
    async (input, rewritten) => {
      if (!check) await deliver(input, rewritten, inPlace);
      else if (rewritten.pieces) print(`${input.name}\n`);
      wouldChange ||= rewritten.pieces !== undefined;
      return true;
    },
  );
  return status === Status.Found && check && wouldChange ? Status.WouldChange : status;
}

function unitOf(indent: string): string {
  if (indent === 'tab') return '\t';
  if (/^\d+$/.test(indent) && Number(indent) <= WIDEST_INDENT) return ' '.repeat(Number(indent));
  throw new XenError(`--indent takes a number of spaces up to ${WIDEST_INDENT}, or tab; not "${indent}".`);
}
