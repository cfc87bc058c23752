// What every conversion starts with: its target, its language, and the XML in the neutral model.
import { LANGUAGES } from '../../languages';
import type { TargetLanguage } from '../../languages/language';
import { type ConvertOptions, type TargetInfo, TARGETS } from '../../protocol';
import type { Tree } from '../../tree/tree';
import { XenError } from '../../tree/xen-error';
import { asXml, wholeHtml } from './markup/html';
import type { Markup, Warn } from './markup/model';
import { readMarkup } from './markup/read';
import { select, type Selection } from './markup/select';
import type { Target } from './target';
import { WRITERS } from './targets';

export interface Setup {
  info: TargetInfo;
  target: Target;
  language: TargetLanguage;
  indent: string;
  warnings: Set<string>;
  warn: Warn;
}

/** Throws a XenError if an option is wrong. */
export function setUp(options: ConvertOptions): Setup {
  const { form = 'snippet', as = 'function' } = options;
  const info = targetInfo(options.target);
  if (form !== 'snippet' && form !== 'program') throw new XenError('The form must be snippet or program.');
  if (as !== 'function' && as !== 'classes') throw new XenError('The option as must be function or classes.');
  const language = LANGUAGES[info.language];
  const indent = options.indent ?? language.indent;
  if (!/^[ \t]+$/.test(indent)) throw new XenError('Only spaces and tabs can indent.');
  const warnings = new Set<string>();
  return { info, target: WRITERS[info.id], language, indent, warnings, warn: (message) => void warnings.add(message) };
}

export function targetInfo(id: string): TargetInfo {
  const info = TARGETS.find((each) => each.id === id);
  if (info) return info;
  throw new XenError(`There is no target "${id}". Choose from ${TARGETS.map((each) => each.id).join(', ')}.`);
}

/** Throws a XenError if the XML is broken or too large. */
export function markupOf(tree: Tree, selection: Selection, warn: Warn): Markup<string> {
  if (tree.readAs !== 'html') return readMarkup(tree, select(tree, selection), warn);
  const [page, part] = typeof selection === 'string' ? wholeHtml(tree) : [tree, selection];
  return readMarkup(...asXml(page, select(page, part), warn), warn);
}
