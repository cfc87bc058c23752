import type { Doc } from '../../../../languages/writing/printer';
import type { Coder } from '../../coder';
import type { Markup } from '../../markup/model';
import { type LeafCalls, surrounded } from './calls';

export const MKP: LeafCalls = { text: 'mkp.yield', comment: 'mkp.comment', raw: 'mkp.yieldUnescaped' };

/** A printer that adds no white space, which mixed content needs. */
export function exactPrinter(writer: string): string {
  return `new IndentPrinter(${writer}, '', false)`;
}

export function printInGroovy(markup: Markup, output: Doc, coder: Coder): Doc {
  return ["new PrintStream(System.out, true, 'UTF-8').println(", surrounded(markup, output, coder), ')'];
}
