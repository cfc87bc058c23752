// Findings as people and programs get them.
import { withVisibleControls } from '../output/controls';
import { previewOf } from '../output/preview';
import { PathWriter } from '../paths/path-writer';
import type { Difference, DifferenceSide, DiffOptions } from '../protocol';
import { clipEnd, clipStart, oneLine } from '../shared/text';
import { Kind } from '../tree/node';
import type { Tree } from '../tree/tree';
import type { Both, Finding } from './compare';
import { doctypeOf } from './copies';

const PREVIEW_WIDTH = 100;
/** How much of a long value is shown on either side of what has changed. */
const CONTEXT = 30;
/** These look like a plain space or like nothing, and a terminal obeys some. */
const INVISIBLE = /(?! )[\p{Z}\p{Cc}\p{Cf}]/gu;

export class Describer {
  private readonly writers: PathWriter[];

  constructor(
    private readonly trees: Both<Tree>,
    options: DiffOptions,
  ) {
    this.writers = trees.map((tree) => new PathWriter(tree, options));
  }

  /** `width` cuts the values. */
  difference({ change, nodes, values }: Finding, width = Infinity): Difference {
    const side = (at: number): DifferenceSide => {
      const [tree, node] = [this.trees[at], nodes[at]];
      const { line, character } = tree.lines.locate(tree.span(node).start);
      const value = clipEnd(values?.[at] ?? tree.value(node, width + 1), width);
      return { path: this.writers[at].writeOrXPath(node, 'xpathKeyed'), line: line + 1, column: character + 1, value };
    };
    return { change, ...(change !== 'added' && { left: side(0) }), ...(change !== 'removed' && { right: side(1) }) };
  }

  /** The old and the new value, or a preview of the node. */
  summary({ change, nodes, values }: Finding): string {
    if (values) return excerpts(values).map(quoted).join(' → ');
    const [tree, node] = change === 'removed' ? [this.trees[0], nodes[0]] : [this.trees[1], nodes[1]];
    if (tree.kind(node) === Kind.Attribute) return quoted(tree.value(node));
    const preview = previewOf(tree, node, PREVIEW_WIDTH);
    // A preview leaves out long attributes, which may be all that a configuration says.
    const written = preview && !/ …\/?>/.test(preview) ? preview : oneLine(tree.sourceOf(node));
    return withVisibleControls(clipEnd(written, PREVIEW_WIDTH), INVISIBLE);
  }

  /** As in `changed /feed/entry/@updated`. */
  pattern({ change, nodes }: Finding): string {
    const at = change === 'removed' ? 0 : 1;
    return `${change} ${this.writers[at].writeOrXPath(nodes[at], 'xpath').replace(/\[\d+\]/g, '')}`;
  }
}

/** A DOCTYPE's own declarations show in the content, but the files that it names are never read. */
export function warningsAbout(trees: Both<Tree>): string[] {
  const usesEntityFiles = trees.some(({ dtd }) => dtd.entities.mayHaveUnknown);
  const [left, right] = trees.map((tree) => (usesEntityFiles ? oneLine(doctypeOf(tree)) : tree.dtd.doctype?.systemId));
  return left === right ? [] : ['The DOCTYPEs differ, and the files that they name are not compared.'];
}

/** Cuts off most of what the two have in common at their starts and their ends. */
function excerpts([left, right]: Both<string>): string[] {
  const shorter = Math.min(left.length, right.length);
  if (shorter <= 2 * CONTEXT) return [left, right];
  let [head, tail] = [0, 0];
  while (head < shorter && left[head] === right[head]) head++;
  while (head + tail < shorter && left.at(-1 - tail) === right.at(-1 - tail)) tail++;
  return [left, right].map((text) => {
    const end = text.length - tail;
    return clipStart(clipEnd(text, end + CONTEXT), Math.min(end + CONTEXT, text.length) - head + CONTEXT);
  });
}

function quoted(value: string): string {
  return withVisibleControls(JSON.stringify(value), INVISIBLE);
}
