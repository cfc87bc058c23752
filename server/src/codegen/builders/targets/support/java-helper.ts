// A few small methods that generated Java brings along, each only if it is called.
import { braces, type Doc, paragraphs, verbatim } from '../../../../languages/writing/printer';
import type { Coder } from '../../coder';
import type { Code } from '../../target';

export class JavaHelper {
  private readonly methods = new Map<string, string>();
  private variable: string | undefined;

  constructor(private readonly coder: Coder) {}

  /** `source` is the method, after a line of comment. */
  call(name: string, source: string, ...args: Doc[]): Doc {
    const { coder } = this;
    this.methods.set(name, source);
    return coder.call(
      coder.options.form === 'program' ? name : `${(this.variable ??= coder.name('dom'))}.${name}`,
      ...args,
    );
  }

  /** A program has them as static methods. Where statements stand, only a local class can hold them. */
  declarations(): Pick<Code, 'helper' | 'preamble'> {
    const sources = [...this.methods.values()];
    if (!this.variable) return { helper: sources.map((source) => source.replace('\n', '\nstatic ')).join('\n\n') };
    const type = this.coder.typeName('dom calls');
    const members = paragraphs(...sources.map((source) => [verbatim(source)]));
    return { preamble: [braces(`class ${type}`, [members]), `${type} ${this.variable} = new ${type}();`] };
  }
}
