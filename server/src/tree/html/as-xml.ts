// HTML allows names, characters and comments that XML does not.
import { xmlAttributeValue, xmlText } from '../../languages/xml';
import { FORBIDDEN_CHARACTER, NC_NAME } from '../characters';
import { HTML_NAMESPACE, Kind, type Name, type NodeId, NONE } from '../node';
import type { Tree } from '../tree';
import { droppedTagsIn } from './elements';

const PLAIN_NAME = new RegExp(`^${NC_NAME}$`, 'u');
const FORBIDDEN_CHARACTERS = new RegExp(FORBIDDEN_CHARACTER, 'gu');

/**
 * A node as XML, with a node for each of its elements, texts and comments. HTML's own elements get no namespace.
 * `warn` hears of each node that has to change.
 */
export function htmlAsXml(tree: Tree, top: NodeId, warn: (message: string, node: NodeId) => void = () => {}): string {
  const valueOf = (node: NodeId): string =>
    tree.value(node).replace(FORBIDDEN_CHARACTERS, (character) => {
      warn('A character that XML does not allow is replaced.', node);
      return character === '\f' ? ' ' : '\uFFFD';
    });
  const startTag = (element: NodeId): string => {
    const name = tree.name(element);
    if (xmlName(name) !== name.qualified)
      warn(`XML does not allow the name ${name.qualified}, so it is ${xmlName(name)}.`, element);
    if (name.local === 'template' && /^<[^>]*>\s*(?!<\/template)\S/i.test(tree.sourceOf(element)))
      warn('The content of <template> is not part of the page, so it is left out.', element);
    if (name.local === 'select' && droppedTagsIn(tree, element).length > 0)
      warn('Inside <select>, only options, their groups and their text are kept.', element);
    const written = new Map<string, string>();
    const outer = element === top ? '' : namespaceOf(tree.name(tree.parent(element)));
    if (namespaceOf(name) !== outer) written.set('xmlns', namespaceOf(name));
    for (const attribute of tree.attributes(element)) {
      const { qualified, prefix, uri } = tree.name(attribute);
      if (prefix && prefix !== 'xml') written.set(`xmlns:${prefix}`, uri);
      if (qualified === 'xmlns') continue;
      if (prefix || PLAIN_NAME.test(qualified.replace(/^xml:/, ''))) written.set(qualified, valueOf(attribute));
      else warn(`XML does not allow the attribute name ${qualified}, so it is left out.`, attribute);
    }
    return `<${xmlName(name)}${Array.from(written, ([key, value]) => ` ${key}="${xmlAttributeValue(value)}"`).join('')}`;
  };
  const comment = (node: NodeId): string => {
    const value = valueOf(node).replace(/-(?=-|$)/g, '- ');
    if (value.length > tree.value(node).length)
      warn('XML does not allow "--" in a comment, so a space is added.', node);
    return `<!--${value}-->`;
  };

  const open: NodeId[] = [];
  let xml = '';
  for (let node = top; node < tree.subtreeEnd(top); node++) {
    const kind = tree.kind(node);
    if (kind === Kind.Text) xml += xmlText(valueOf(node));
    else if (kind === Kind.Comment) xml += comment(node);
    else if (kind === Kind.Element && tree.firstChild(node) === NONE) xml += `${startTag(node)}/>`;
    else if (kind === Kind.Element) {
      xml += `${startTag(node)}>`;
      open.push(node);
    }
    while (open.length > 0 && tree.subtreeEnd(open.at(-1)!) === node + 1)
      xml += `</${xmlName(tree.name(open.pop()!))}>`;
  }
  return xml;
}

function namespaceOf({ uri }: Name): string {
  return uri === HTML_NAMESPACE ? '' : uri;
}

/** An element's name starts with a letter. */
function xmlName({ qualified }: Name): string {
  return PLAIN_NAME.test(qualified) ? qualified : qualified.replace(/[^\w.-]/g, '-');
}
