// A format string with its arguments, as in `String.format("<a>%s</a>", name)`.
import { isIdentifier } from '../names';
import { codeOnly, type Span } from './literals';
import type { StringSyntax } from './string-syntax';

const ESCAPES: Record<string, string> = { '%%': '%', '%n': '\n', '{{': '{', '}}': '}' };
const LONGEST_CALL = 5000;

/**
 * The whole call round a string, and the string's text with `placeholder` for each field. Undefined unless every
 * argument is used and every field has one.
 */
export function formatAround(
  code: string,
  string: Span & { text: string },
  syntax: StringSyntax,
  placeholder: (value: string) => string,
): (Span & { text: string }) | undefined {
  const head = code.slice(Math.max(string.start - 100, 0), string.start);
  const tail = code.slice(string.end, string.end + LONGEST_CALL);
  const format = syntax.formats?.find(({ before, after }) => after.test(tail) && (before?.test(head) ?? true));
  if (!format) return undefined;
  const opening = format.after.exec(tail)![0].length;
  const operand = format.operand?.exec(tail.slice(opening))?.[0];
  const list = operand ? { args: [operand], length: operand.length } : argumentsIn(tail.slice(opening), syntax);
  if (!list || list.args.some((argument) => /^(?:\*|new \w+\[)/.test(argument))) return undefined;

  const end = string.end + opening + list.length;
  if (/^\s*(?:[.([]|\*\*)/.test(code.slice(end, end + 20)) && format.takesOperand) return undefined;
  // An array that is the only argument stands for its members.
  const only = list.args.length === 1 ? list.args[0] : '';
  if (isIdentifier(only) && new RegExp(`(?:\\]|\\.\\.\\.) ?${only}\\b`).test(code)) return undefined;

  const used: number[] = [];
  const values: string[] = [];
  let next = 0;
  for (const { 0: written, groups: { key, spec } = {} } of string.text.matchAll(format.field)) {
    if (written in ESCAPES) continue;
    const keyword = new RegExp(`^${key}\\s*=(?!=)\\s*`);
    const isNamed = /^\D/.test(key ?? '');
    const position = key ? Number(key) - format.base : next++;
    const at = isNamed ? list.args.findIndex((each) => keyword.test(each)) : position;
    const argument = list.args[at]?.replace(keyword, '');
    if (written.length === 1 || !argument) return undefined;
    used.push(at);
    // A lone operand may be a tuple, which only the operator takes apart.
    values.push(spec || operand ? format.write(spec ?? 's', argument) : argument);
  }
  // Only names and literals may be evaluated in another order, or twice.
  const isInOrder = used.every((at, index) => at === index);
  if (new Set(used).size < list.args.length || (!isInOrder && list.args.some((each) => /\(|\+\+|--/.test(each))))
    return undefined;
  return {
    start: string.start - (format.before?.exec(head)![0].length ?? 0),
    end,
    text: string.text.replace(format.field, (written) => ESCAPES[written] ?? placeholder(values.shift()!)),
  };
}

/** Takes the code after an opening parenthesis. `length` includes the closing one. */
function argumentsIn(code: string, syntax: StringSyntax): { args: string[]; length: number } | undefined {
  const args: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: sign, index } of codeOnly(code, syntax).matchAll(/[,()[\]{}]/g)) {
    if (sign !== ',') depth += '([{'.includes(sign) ? 1 : -1;
    if (depth > 0 || (depth === 0 && sign !== ',')) continue;
    args.push(code.slice(start, index).trim());
    start = index + 1;
    // An argument with a comment cannot be moved.
    if (depth < 0)
      return args.some((each) => /\/\/|\/\*|#/.test(each)) ? undefined : { args: args.filter(Boolean), length: start };
  }
  return undefined;
}
