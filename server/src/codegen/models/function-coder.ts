// A coder for code that stands in functions of its own. Each has its own variables, and all share the constants.
import type { DeclaredFunction, Parameter } from '../../languages/data/syntax';
import type { Routine } from '../../languages/language';
import { Names } from '../../languages/names';
import type { Doc } from '../../languages/writing/printer';
import { getOrInsert } from '../../tree/collections';
import { Coder } from '../builders/coder';
import type { Destination } from '../builders/destination';
import type { Markup, Node, Part } from '../builders/markup/model';
import type { Setup } from '../builders/set-up';
import type { Scalars } from './scalars';

/** The function that builds the content of one type. */
interface ContentFunction {
  /** One adds to a parent, and the other gives a list. The target's shape decides. */
  candidates: [adding: string, giving: string];
  parameter: Parameter;
  names: Names;
}

export class FunctionCoder extends Coder {
  declare readonly setup: Setup;
  override readonly isFunction = true;
  /** Classes read other documents, and so have a member for all that may hold text. A function only builds. */
  readonly reads: boolean;
  readonly scalars: Scalars = this.language.data.scalars(this);
  /** By the index of their parts. */
  readonly functions: ContentFunction[] = [];
  readonly shared: Doc[] = [];
  readonly helpers: Doc[] = [];
  private readonly local: string[];
  private readonly sharedNames = new Map<string, string>();
  private gives = false;

  constructor(setup: Setup, markup: Markup, destination: Destination) {
    const { language, target, options } = setup;
    const { notTypes, notVariables = [], classOfFile } = language.data;
    const variables = [...(target.reserved ?? []), ...notVariables];
    const script = classOfFile?.(options.destination?.fileName ?? '');
    super(setup, markup, destination, [...variables, ...notTypes, ...(script ? [script] : [])]);
    this.reads = options.as === 'classes';
    this.outer.style.keepsLetters = true;
    const { keywords, reserved, imports } = language;
    // That helper is named only once a value needs it.
    this.local = [...keywords, ...reserved, ...variables, ...(imports.packageRoots ?? []), 'escapeText'];
  }

  /** The names for the variables of one function. */
  newScope(): Names {
    const names = new Names(this.language.naming, [...this.local, ...this.outer.given], { keepsLetters: true });
    this.scopes.push(names);
    return names;
  }

  inScope<Result>(names: Names, write: () => Result): Result {
    const { names: around } = this;
    this.names = names;
    const result = write();
    this.names = around;
    return result;
  }

  override name(hint: string): string {
    return this.names.take(hint, `${hint} element`);
  }

  /** A nested type would hide an import of its name. */
  override use(qualified: string): string {
    const isHidden = this.outer.given.some((name) => qualified.endsWith(`.${name}`));
    return isHidden && this.language.imports.onClash === 'qualify' ? qualified : super.use(qualified);
  }

  override own(name: string): string {
    return name;
  }

  override constant(key: string, hint: string, type: string, value: Doc): string {
    return getOrInsert(this.sharedNames, key, () => {
      const { language, outer } = this;
      const name = language.capitalisesFunctions
        ? outer.takeCapitalised(`${hint} ns`.replace('ns ns', 'ns'))
        : outer.takeLike(new Names('snake', []).take(hint).toUpperCase());
      this.shared.push(language.data.constant(type, name, value));
      return name;
    });
  }

  override helper(hint: string, declared: Omit<DeclaredFunction, 'name'>, why?: string): string {
    return getOrInsert(this.sharedNames, `helper ${hint}`, () => {
      const name = this.functionName(hint);
      const written = this.language.data.function({ ...declared, name, isPrivate: true }, this);
      this.helpers.push(why ? [`// ${why}`, '\n', written] : written);
      return name;
    });
  }

  override routines(parameters: () => Parameter[], body: (nodes: Node[]) => Doc[], returns?: string): Routine[] {
    this.gives = returns !== undefined;
    return this.markup.parts.map(({ index, nodes }) => {
      const { candidates, parameter, names } = this.functions[index];
      const name = candidates[Number(this.gives)];
      const all = [...parameters(), parameter];
      return { name, parameters: all, returns, body: this.inScope(names, () => body(nodes)) };
    });
  }

  override callPart({ index, argument }: Part, ...args: Doc[]): Doc {
    return this.call(this.functions[index].candidates[Number(this.gives)], ...args, argument!);
  }
}
