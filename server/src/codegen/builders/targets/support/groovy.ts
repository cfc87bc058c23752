import type { LeafCalls } from './calls';

export const MKP: LeafCalls = { text: 'mkp.yield', comment: 'mkp.comment', raw: 'mkp.yieldUnescaped' };

/** A printer that adds no white space, which mixed content needs. */
export function exactPrinter(writer: string): string {
  return `new IndentPrinter(${writer}, '', false)`;
}
