import { isBlank } from '../tree/characters';
import type { LiveElement } from './live-tree';
import { preservesSpace } from './lines';
import type { XenJson } from './types';
import { isText, walk } from './walk';

export function toJson(top: LiveElement): XenJson {
  const open: XenJson[] = [{ name: '', attributes: {}, children: [] }];
  walk(top, {
    enter({ name, parts }) {
      const attributes = Object.fromEntries([...parts.attributes].map(([key, { value }]) => [key, value]));
      const json = { name, attributes, children: [] };
      open.at(-1)!.children.push(json);
      open.push(json);
    },
    leaf(leaf) {
      if (!isText(leaf) || leaf.value === '') return;
      const { children } = open.at(-1)!;
      children.push(typeof children.at(-1) === 'string' ? (children.pop() as string) + leaf.value : leaf.value);
    },
    leave(element) {
      const json = open.pop()!;
      const elements = json.children.filter((child) => typeof child !== 'string');
      const hasMarkup = [...element.children()].some((child) => !isText(child));
      const isLayout = hasMarkup && json.children.every((child) => typeof child !== 'string' || isBlank(child));
      if (isLayout && !preservesSpace(element)) json.children = elements;
    },
  });
  return open[0].children[0] as XenJson;
}
