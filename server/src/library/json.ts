import type { LiveElement } from './live-tree';
import { destinationIn, modeIn, modeOf } from './space';
import type { XenJson } from './types';
import { isText, outerOf, walk } from './walk';

export function toJson(top: LiveElement): XenJson {
  const open: XenJson[] = [{ name: '', attributes: {}, children: [] }];
  const { heuristics } = destinationIn(top);
  const modes = [modeIn(outerOf(top))];
  walk(top, {
    enter(element) {
      const { name, parts } = element;
      modes.push(modeOf(element, modes.at(-1)!, heuristics));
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
      const isLayout = modes.pop()!.space === 'layout' && [...element.children()].some((child) => !isText(child));
      if (isLayout) json.children = json.children.filter((child) => typeof child !== 'string');
    },
  });
  return open[0].children[0] as XenJson;
}
