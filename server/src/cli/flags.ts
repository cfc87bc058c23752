// Reads the values of flags, and the flags of `xen edit` that say what to do.
import type { Command } from 'commander';
import type { ComputedColumn } from '../output/computed-columns';
import type { Operation } from '../protocol';
import { XenError } from '../tree/errors';

const OPERATIONS: [flag: string, help: string, read: (argument: string) => Operation][] = [
  ['--set <value>', 'set the text or value of each match', (value) => ({ kind: 'setValue', value })],
  [
    '--set-from <expression>',
    "set each match to what this gives from there, such as '. + 1'",
    (expression) => ({ kind: 'setFrom', expression }),
  ],
  ['--set-attribute <name=value>', 'set an attribute on each element', readAttribute],
  ['--rename <name>', 'rename each match', (name) => ({ kind: 'rename', name })],
  ['--remove', 'remove each match', () => ({ kind: 'remove' })],
  ['--move <expression>', 'move the matches to the end of the element that this finds', (to) => ({ kind: 'move', to })],
  [
    '--rename-prefix <old=new>',
    'change a namespace prefix in the whole document; give / as the expression',
    readPrefixes,
  ],
  ['--append <xml>', 'add XML as the last child of each element', (xml) => ({ kind: 'append', xml })],
  ['--insert-before <xml>', 'add XML before each match', (xml) => ({ kind: 'insertBefore', xml })],
  ['--insert-after <xml>', 'add XML after each match', (xml) => ({ kind: 'insertAfter', xml })],
  ['--replace <xml>', 'put XML in place of each match', (xml) => ({ kind: 'replace', xml })],
  [
    '--create <xgen>',
    'append the elements of an XGen path, such as ul.nav/li[3]',
    (path) => ({ kind: 'create', path }),
  ],
];

/** Returns a function that gives the operation once the arguments are parsed. */
export function addOperationFlags(command: Command): () => Operation {
  const chosen: Operation[] = [];
  for (const [flag, help, read] of OPERATIONS) {
    const option = command.createOption(flag, help).helpGroup('Operations (give one):');
    command.addOption(option).on(`option:${option.name()}`, (argument: string) => chosen.push(read(argument)));
  }
  command.option('--ensure', 'with --set or --set-attribute, first create the steps of the path that are missing');
  return () => {
    if (chosen.length !== 1)
      throw new XenError(`Give exactly one operation: ${OPERATIONS.map(([flag]) => flag.split(' ')[0]).join(', ')}.`);
    const [operation] = chosen;
    if (!command.opts().ensure) return operation;
    if (operation.kind === 'setValue' || operation.kind === 'setAttribute') return { ...operation, ensure: true };
    throw new XenError('--ensure goes with --set or --set-attribute.');
  };
}

function readAttribute(argument: string): Operation {
  const [name, value] = splitPair(argument, '--set-attribute takes name=value');
  return { kind: 'setAttribute', name, value };
}

function readPrefixes(argument: string): Operation {
  const [from, to] = splitPair(argument, '--rename-prefix takes old=new');
  return { kind: 'renamePrefix', from, to };
}

function splitPair(argument: string, usage: string): [string, string] {
  const equals = argument.indexOf('=');
  if (equals < 0) throw new XenError(`${usage}, not "${argument}".`);
  return [argument.slice(0, equals), argument.slice(equals + 1)];
}

export function collectList(item: string, earlier: string[] = []): string[] {
  return [...earlier, item];
}

export function collectPairs(usage: string): (argument: string, earlier?: object) => object {
  return (argument, earlier) => ({ ...earlier, ...Object.fromEntries([splitPair(argument, usage)]) });
}

export function collectColumn(argument: string, earlier: ComputedColumn[] = []): ComputedColumn[] {
  const [name, expression] = splitPair(argument, '--column takes name=expression');
  if (earlier.some((column) => column.name === name)) throw new XenError(`Two columns are named "${name}".`);
  return [...earlier, { name, expression }];
}

export function readDelimiter(argument: string): string {
  if (argument === 'tab' || argument === '\\t') return '\t';
  if (/^[^"\r\n]$/u.test(argument)) return argument;
  throw new XenError(`--delimiter takes tab, or one character that is no quote or line break, not "${argument}".`);
}
