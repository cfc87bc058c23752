// What every conversion starts with: its target, its language, and the XML in the neutral model.
import { LANGUAGES } from '../../languages';
import { type ConvertOptions, type TargetInfo, TARGETS } from '../../protocol';
import { XenError } from '../../tree/errors';
import type { Settings } from './coder';
import type { Warn } from './markup/model';
import type { Target } from './target';
import { WRITERS } from './targets';

export type Setup = Settings & { target: Target };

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
  const warn: Warn = (message) => void warnings.add(message);
  return { options, isProgram: form === 'program', info, target: WRITERS[info.id], language, indent, warnings, warn };
}

export function targetInfo(id: string): TargetInfo {
  const info = TARGETS.find((each) => each.id === id);
  if (info) return info;
  throw new XenError(`There is no target "${id}". Choose from ${TARGETS.map((each) => each.id).join(', ')}.`);
}
