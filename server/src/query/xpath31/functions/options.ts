// The maps of options that some functions take.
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

  /** What to do with a repeated key. Default: the first of these ways. */
  duplicates<const Way extends string>(...ways: Way[]): Way {
    const given = String(this.get('duplicates', 'xs:string')?.[0] ?? ways[0]) as Way;
    if (ways.includes(given)) return given;
    return fail('FOJS0005', `The option duplicates is one of ${ways.join(', ')}, not ${excerpt(given)}.`);
  }
}
