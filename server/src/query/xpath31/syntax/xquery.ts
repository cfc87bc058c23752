// The parts of XQuery that Xen lacks, which deserve a better message than a syntax error.
import { NAME } from './reader';

/** How each part starts. */
export const XQUERY: [what: string, ...tokens: (string | RegExp)[]][] = [
  ['constructors of nodes', /<(?:[\p{L}_]|!--|\?)/uy],
  ['constructors of nodes', /(?:element|attribute|text|comment|document|namespace|processing-instruction)\b/y, '{'],
  ['constructors of nodes', /(?:element|attribute|namespace|processing-instruction)(?=\s)/y, NAME, '{'],
  ['string constructors', '``['],
  ['switch and typeswitch', /(?:type)?switch/y, '('],
  ['try and catch', 'try', '{'],
  ['windows', 'for', /tumbling|sliding/y],
  ['validate, ordered and unordered', /validate|(?:un)?ordered/y, '{'],
  ['annotations and pragmas', /%|\(#/y],
  ['modules', /(?:import|module)(?=\s)/y, /(?:module|schema|namespace)\b/y],
  ['updates', /(?:insert|delete|replace|rename)(?=\s)/y, /(?:nodes?|value)\b/y],
  ['declarations of functions', 'declare', /function\b|%/y],
  ['declarations of settings', 'declare', /option|default|context|boundary|base|constr|ordering|copy|decimal/y],
];
