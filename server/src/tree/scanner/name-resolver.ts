// Answers the kernel's questions by the parser's own rules. Spellings and scopes go by their numbers.
import { isName, normaliseLineEnds } from '../characters';
import { getOrInsert } from '../collections';
import type { Dtd } from '../dtd/dtd';
import { problemInAttribute } from '../dtd/entities';
import { XenError } from '../errors';
import { Kind, NameTable } from '../node';
import { bindingProblem, isDeclaration, type ResolvedName, NamespaceScope } from '../parser/scope';

/** Made once, since its stack is of no use. */
const UNSURE = new XenError('The scanner leaves this text to the parser.');

export function giveUp(): never {
  throw UNSURE;
}

export class NameResolver {
  readonly names = new NameTable();
  private readonly spellings: string[] = [];
  private readonly scopes = [new NamespaceScope(this.names)];
  private readonly scopeNumbers = new Map([[this.scopes[0], 0]]);
  /** By local name and namespace. */
  private readonly claims = new Map<string, number>();
  /** The scope of the start tag that is being resolved. */
  private scope = this.scopes[0];
  private bindings: Map<string, string> | undefined;
  private tagCount = 0;
  /** For each number from `claimOf`, the last tag that had that attribute. This finds duplicates. */
  private readonly claimants: number[] = [];

  constructor(readonly dtd: Dtd) {}

  /** Gives it the next number, and returns its length in UTF-16 units. */
  learnSpelling(text: string): number {
    this.spellings.push(text);
    return text.length;
  }

  /** What a reference adds to the text. It must give text, and nothing else. */
  costOfReference(spelling: number): number {
    const reference = `&${this.spellings[spelling]};`;
    let cost = 0;
    this.dtd.entities.scan(reference, (expansion, _, end) => {
      if (end !== reference.length || problemInAttribute(expansion) || expansion.toleratedError || expansion.isEmpty)
        giveUp();
      cost = expansion.cost;
    });
    return cost;
  }

  nameOfInstruction(spelling: number): number {
    const target = this.spellings[spelling];
    if (!isName(target) || /^xml$|:/i.test(target)) giveUp();
    return this.names.intern(Kind.ProcessingInstruction, target, '').id;
  }

  /** Whether it declares a namespace, which then holds for the next `scopeInside`. */
  noteAttribute(spelling: number, written: () => string): boolean {
    const name = this.spellings[spelling];
    if (!isDeclaration(name)) return false;
    const prefix = name.slice('xmlns:'.length);
    const uri = this.dtd.attributeValue(normaliseLineEnds(written()));
    if (bindingProblem(prefix, uri, this.dtd.entities.allowsControls)) giveUp();
    (this.bindings ??= new Map()).set(prefix, uri);
    return true;
  }

  /** Starts to resolve a tag. Its names are asked for next. */
  scopeInside(outer: number): number {
    const { bindings, scopes } = this;
    this.tagCount++;
    this.bindings = undefined;
    this.scope = bindings ? scopes[outer].with(bindings) : scopes[outer];
    return bindings ? getOrInsert(this.scopeNumbers, this.scope, () => scopes.push(this.scope) - 1) : outer;
  }

  nameOfElement(spelling: number): number {
    return idOf(this.scope.element(this.spellings[spelling]));
  }

  nameOfAttribute(spelling: number): number {
    const id = idOf(this.scope.attribute(this.spellings[spelling]));
    const claim = this.claimOf(id);
    if (this.claimants[claim] === this.tagCount) giveUp();
    this.claimants[claim] = this.tagCount;
    return id;
  }

  /** The same number for all names that mean one attribute. */
  claimOf(nameId: number): number {
    const { local, uri } = this.names.all[nameId];
    return getOrInsert(this.claims, uri ? `${local} ${uri}` : local, () => this.claims.size);
  }
}

function idOf({ name, problem }: ResolvedName): number {
  return problem ? giveUp() : name.id;
}
