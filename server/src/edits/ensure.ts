// Creating the steps of a path that are missing, with the new value at their end.
import type { Operation } from '../protocol';
import type { Query } from '../query/engine';
import type { Missing, NewName, NewStep } from '../query/missing';
import { NamespaceRules } from '../query/namespaces';
import { XenError } from '../tree/errors';
import { RAW_TEXT_ELEMENTS } from '../tree/html/elements';
import { usualQuote } from '../tree/markup';
import { asRawText, escapeText, writeAttribute } from './escape';
import { readFragmentFor } from './fragment';
import { append } from './insert';
import type { Layout } from './layout';
import { setAttribute } from './set-value';
import { targetsOf } from './targets';
import type { Edit } from './text-edits';

const KEY_WOULD_GO = 'The value would replace the children that are the key of the last step. Name the child to set.';

export type Setting = Extract<Operation, { kind: 'setValue' | 'setAttribute' }>;

export function create(layout: Layout, { parent, steps }: Missing, setting: Setting, query: Query): Edit[] {
  const { tree } = layout;
  const last = steps.at(-1)!;
  // This throws if the parent can take no children.
  if (!steps[0].isAttribute) targetsOf(tree, [parent], 'append');
  if (setting.kind === 'setAttribute' && last.isAttribute)
    throw new XenError('Cannot set an attribute on an attribute.');
  const rules = new NamespaceRules(tree, query);
  const scope = tree.namespacesInScope(parent);
  const declarations = new Map<string, string>();

  /** The document may use another prefix than the path for the same namespace, or not declare it yet. */
  const write = ({ isAttribute, prefix, local }: NewName): string => {
    const uri = prefix && rules.resolve(prefix);
    if (!uri || scope.get(prefix) === uri) return prefix ? `${prefix}:${local}` : local;
    const [own] = [...scope].find(([other, bound]) => bound === uri && (other !== '' || !isAttribute)) ?? [];
    if (own === undefined && scope.has(prefix)) throw new XenError(`The prefix ${prefix} has another meaning there.`);
    if (own === undefined) declarations.set(`xmlns:${prefix}`, uri);
    return own === '' ? local : `${own ?? prefix}:${local}`;
  };
  const finalName = last.isAttribute ? write(last) : setting.kind === 'setAttribute' ? setting.name : undefined;
  const finalAttribute = new Map(finalName === undefined ? [] : [[finalName, setting.value]]);
  const elements = last.isAttribute ? steps.slice(0, -1) : steps;
  if (elements.length === 0) {
    return [...declarations, ...finalAttribute].flatMap(([name, value]) => setAttribute(layout, parent, name, value));
  }

  const quote = tree.derived(usualQuote);
  const element = (name: string, attributes: Iterable<[string, string]>, content: string): string => {
    const written = Array.from(attributes, ([key, value]) => ` ${writeAttribute(key, value, quote)}`);
    return `<${name}${written.join('')}${content ? `>${content}</${name}>` : '/>'}`;
  };
  const wrap = (inner: string, step: NewStep, depth: number): string => {
    const name = write(step);
    const attributes = step.keys.filter((key) => key.isAttribute).map((key) => [write(key), key.value] as const);
    const children = step.keys.filter((key) => !key.isAttribute);
    const content = children.map((key) => element(write(key), [], escapeText(key.value))).join('') + inner;
    // Writing the names has added the declarations that they need.
    const [first, final] = [depth === 0 ? declarations : [], step === elements.at(-1) ? finalAttribute : []];
    return element(name, new Map([...first, ...attributes, ...final]), content);
  };
  if (finalName === undefined && last.keys.some((key) => !key.isAttribute)) throw new XenError(KEY_WOULD_GO);
  const isRaw = tree.readAs === 'html' && RAW_TEXT_ELEMENTS.has(last.local.toLowerCase());
  const text = isRaw ? asRawText(last.local, setting.value) : escapeText(setting.value);
  const xml = elements.reduceRight(wrap, finalName === undefined ? text : '');
  return [append(layout, parent, readFragmentFor(tree.readAs === 'html', xml, 'pretty'))];
}
