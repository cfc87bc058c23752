// The maps of options that some functions take.
import { plain, type Atomic } from '../model/atomics';
import { converterTo } from '../model/coercion';
import { excerpt, fail } from '../model/errors';
import type { MapItem, Sequence } from '../model/items';
import type { DynamicContext } from '../model/dynamic-context';
import { sequenceTypeOf } from './define';

export class Options {
  constructor(
    private readonly map: MapItem | undefined,
    private readonly run: DynamicContext,
  ) {}

  /** Converted to the type. Undefined if it is not given. */
  get(name: string, type: string): Sequence | undefined {
    const value = this.map?.get(name);
    return value && converterTo(sequenceTypeOf(type), this.run.forest, `the option ${name}`)(value);
  }

  flag(name: string): boolean {
    return this.get(name, 'xs:boolean')?.[0] === true;
  }

  /** `code` is that of the error for any other word. Default: the first. */
  choice<const Word extends string>(name: string, words: Word[], code: string): Word {
    const [given = words[0]] = (this.get(name, 'xs:string') ?? []).map((value) => plain(value as Atomic) as string);
    return (
      words.find((word) => word === given) ??
      fail(code, `The option ${name} is one of ${words.join(', ')}, not ${excerpt(given)}.`)
    );
  }
}
