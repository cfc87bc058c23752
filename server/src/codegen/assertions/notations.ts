// The paths of a test as XPath and as GPath, with one map of prefixes.
import { isIdentifier, Names } from '../../languages/names';
import { xpathLiteral } from '../../languages/xpath';
import { getOrInsert } from '../../tree/get-or-insert';
import type { Name } from '../../tree/names';
import { Kind } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { asciiString } from '../query-code/program';
import type { Condition, Step } from './steps';

export const groovyString = (text: string): string => asciiString(text, { quote: "'" });
const word = (name: string): string => (isIdentifier(name) ? name : groovyString(name));

export class Notations {
  private readonly prefixes = new Map<string, string>();
  private readonly taken = new Names('camel', []);

  constructor(private readonly tree: Tree) {}

  /** The prefixes that have been written, with their URIs. */
  get bindings(): Map<string, string> {
    return new Map(Array.from(this.prefixes, ([uri, prefix]) => [prefix, uri]));
  }

  /** The steps after `from`, which by default is the document. */
  xpath(step: Step | undefined, from?: Step): string {
    if (!step || step === from) return '';
    const test = (name: Name): string => (name.kind === Kind.Attribute ? '@' : '') + this.qualified(name);
    const conditions = step.key.map(({ path, value, isAbsent }) => {
      const nodes = path.map(test).join('/') || '.';
      return value !== undefined ? `[${nodes}=${xpathLiteral(value)}]` : isAbsent ? `[not(${nodes})]` : `[${nodes}]`;
    });
    const position = step.position === undefined ? '' : `[${step.position + 1}]`;
    return `${this.xpath(step.parent, from)}/${test(step.name)}${conditions.join('')}${position}`;
  }

  /** The steps after `from`, which by default is the root element. */
  gpath(step: Step, from?: Step): string {
    const { parent, name, key, position } = step;
    if (!parent || step === from) return '';
    const conditions = key.map((each) => this.gpathCondition(each)).join(' && ');
    const filter = conditions && `.${position === undefined ? 'find' : 'findAll'} { ${conditions} }`;
    return this.gpath(parent, from) + this.gpathStep(name) + filter + (position === undefined ? '' : `[${position}]`);
  }

  private gpathCondition({ path, value, isAbsent, repeats }: Condition): string {
    const nodes = `it${path.map((name) => this.gpathStep(name)).join('')}`;
    if (value === undefined) return `${nodes}.size() ${isAbsent ? '==' : '>'} 0`;
    return repeats ? `${groovyString(value)} in ${nodes}*.text()` : `${nodes}.text() == ${groovyString(value)}`;
  }

  /** A bare name matches elements in any namespace, and `:a` those in none. */
  private gpathStep(name: Name): string {
    if (name.kind === Kind.Attribute) return `.@${word(this.qualified(name))}`;
    const isAmbiguous = this.tree.names.all.some(
      ({ kind, local, uri }) => kind === Kind.Element && local === name.local && uri !== name.uri,
    );
    const written = name.prefix || isAmbiguous ? (name.uri ? '' : ':') + this.qualified(name) : name.local;
    return `.${word(written)}`;
  }

  private qualified({ uri, prefix, local }: Name): string {
    return uri ? `${getOrInsert(this.prefixes, uri, () => this.taken.takeLike(prefix || 'ns'))}:${local}` : local;
  }
}
