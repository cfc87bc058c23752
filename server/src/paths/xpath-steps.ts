// The XPath step for one node, before any position.
import { xpathLiteral } from '../languages/xpath';
import type { NamespaceRules } from '../query/namespaces';
import { isQualifiedName } from '../tree/characters';
import { Kind, type Name } from '../tree/node';
import type { StepTest } from './siblings';

/** The name as written, where Xen's namespace rules make that select the node. */
export function writtenTest(name: Name, rules: NamespaceRules): StepTest {
  if (!isNamed(name)) return typeTest(name);
  const inNamespace = isWellFormedName(name) ? rules.matcher(name.prefix) : undefined;
  if (!inNamespace?.(name)) return functionTest(name, 'name');
  const test = nameTest(name, name.qualified, (other) => other.local === name.local && inNamespace(other));
  return name.prefix ? { ...test, shares: 'uri' } : test;
}

export function functionTest(name: Name, call: 'name' | 'local-name'): StepTest {
  const part = call === 'name' ? 'qualified' : 'local';
  const test = nameTest(name, `*[${call}()=${xpathLiteral(name[part])}]`, (other) => other[part] === name[part]);
  return part === 'qualified' ? { ...test, shares: part } : test;
}

/** Whether the name has at most one colon, between a prefix and a local name. */
export function isWellFormedName({ qualified, local }: Name): boolean {
  return isQualifiedName(qualified) && !local.includes(':');
}

export function isNamed({ kind }: Name): boolean {
  return kind === Kind.Element || kind === Kind.Attribute;
}

function typeTest(name: Name): StepTest {
  const selects = (other: Name): boolean => other === name;
  if (name.kind === Kind.Text) return { text: 'text()', selects };
  if (name.kind !== Kind.ProcessingInstruction) return { text: 'comment()', selects };
  return { text: `processing-instruction(${xpathLiteral(name.local)})`, selects };
}

/** Selects only nodes of the name's kind, and gives an attribute its `@`. */
export function nameTest({ kind }: Name, text: string, selects: (other: Name) => boolean): StepTest {
  const mark = kind === Kind.Attribute ? '@' : '';
  return { text: mark + text, selects: (other) => other.kind === kind && selects(other) };
}
