// lxml's ElementMakers: one for each namespace, and another only where further prefixes are declared.
import { getOrInsert } from '../../../../tree/get-or-insert';
import type { Coder } from '../../coder';
import { declarationsOf, type Element, isOptionalAttribute } from '../../markup/model';
import { prefixesInNames } from '../../markup/prefixes';

type Binding = [prefix: string, uri: string];
type Bindings = ReadonlyMap<string, string>;

/** Looking further back for a maker would take quadratic time where each element has its own namespace. */
const RECENT_MAKERS = 100;

export class Makers {
  /** The bindings that elements need, by their scope and their namespace. */
  private readonly needs = new Map<Bindings, Map<string, Map<string, string>>>();
  private readonly inNames: Map<string, Set<string>>;
  private readonly made: { name: string; uri: string; bindings: Bindings }[] = [];

  constructor(
    elements: Element[],
    private readonly coder: Coder,
  ) {
    this.inNames = prefixesInNames(elements);
    for (const element of elements) for (const binding of bindingsOf(element)) this.sharedBy(element).set(...binding);
  }

  /** An earlier maker serves if it binds all that the element needs, and nothing that is not in scope there anyway. */
  for(element: Element): string {
    const { uri, scope } = element;
    const needed = bindingsOf(element);
    const known = this.made
      .slice(-RECENT_MAKERS)
      .findLast(
        ({ uri: own, bindings }) =>
          own === uri &&
          needed.every(([key, value]) => bindings.get(key) === value) &&
          [...bindings].every(([key, value]) => scope.get(key) === value),
      );
    if (known) return known.name;
    return needed.length === 0 && uri === '' ? this.coder.use('lxml.builder.E') : this.make(element);
  }

  private make(element: Element): string {
    const { coder } = this;
    const { uri, prefix } = element;
    const bindings = this.sharedBy(element);
    const namespace = uri ? [`namespace=${uriConstant(prefix, uri, coder)}`] : [];
    // Of two prefixes for a namespace, lxml writes the first.
    const rank = ([key, value]: Binding): number => (this.inNames.get(value)?.has(key) ? 0 : 1);
    const entries = [...bindings]
      .sort((a, b) => rank(a) - rank(b))
      .map(([key, value]) => [key ? coder.string(key) : 'None', `: ${value ? uriConstant(key, value, coder) : '""'}`]);
    const nsmap = ['nsmap=', coder.list('{', entries, '}')];
    const maker = coder.call(coder.use('lxml.builder.ElementMaker'), ...namespace, nsmap);
    const name = coder.constant(`maker ${this.made.length}`, uri ? wordFor(prefix, uri) : 'maker', '', maker);
    this.made.push({ name, uri, bindings });
    return name;
  }

  private sharedBy({ scope, uri }: Element): Map<string, string> {
    const byUri = getOrInsert(this.needs, scope, () => new Map<string, Map<string, string>>());
    return getOrInsert(byUri, uri, () => new Map<string, string>());
  }
}

export function uriConstant(prefix: string, uri: string, coder: Coder): string {
  return coder.constant(`uri ${uri}`, `${wordFor(prefix, uri)} ns`, '', coder.string(uri));
}

/** A default namespace goes by the last word of its URI. */
function wordFor(prefix: string, uri: string): string {
  return prefix || (uri.match(/[A-Za-z]{3,}/g)?.at(-1) ?? 'default');
}

function bindingsOf(element: Element): Binding[] {
  const optional = element.children.filter(isOptionalAttribute).map(({ node }) => node);
  const used = [element, ...element.attributes.filter(({ declares }) => declares === undefined), ...optional]
    .filter((named) => named.uri !== '' && named.prefix !== 'xml')
    .map((named): Binding => [named.prefix, named.uri]);
  return [...used, ...declarationsOf(element)];
}
