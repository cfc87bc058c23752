import { extractValues, print } from '../../languages/writing/printer';
import type { ConvertOptions, ConvertResult } from '../../protocol';
import type { Tree } from '../../tree/tree';
import type { Selection } from '../builders/markup/select';
import { markupOf, setUp } from '../builders/set-up';
import { type Surroundings, writeModel } from './write';

/** Like `convert`, for options that ask for a function or for classes. Only classes take several samples. */
export function convertSamples(
  samples: [Tree, Selection][],
  options: ConvertOptions,
  surroundings?: Surroundings,
): ConvertResult {
  const setup = setUp(options);
  const markups = samples.map(([tree, selection]) => markupOf(tree, selection, setup.warn));
  const { code, imports } = writeModel(markups, options, setup, surroundings);
  const { text } = extractValues(print(code, setup.indent));
  return { code: text, language: setup.info.language, imports, warnings: [...setup.warnings] };
}
