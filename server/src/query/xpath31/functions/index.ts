// The one table of functions. Each file beside it holds a chapter of Functions and Operators.
import { counted } from '../../../shared/text';
import type { Span } from '../../../tree/node';
import { replaceSpan } from '../../engine';
import { nearest } from '../../nearest';
import { NAMESPACES, type QName } from '../model/atomics';
import type { DynamicContext } from '../model/dynamic-context';
import { errorAt } from '../model/errors';
import type { FunctionItem } from '../model/items';
import { CONTEXT } from './context';
import { DATES } from './dates';
import type { Definition } from './define';
import { DOCUMENTS } from './documents';
import { JSON_FUNCTIONS } from './json';
import { MAPS_AND_ARRAYS } from './maps-and-arrays';
import { NODES, QNAMES } from './nodes';
import { NUMBERS } from './numbers';
import { HIGHER_ORDER, SEQUENCES } from './sequences';
import { STRINGS } from './strings';
import { URIS } from './uris';

const ON_VALUES_AND_NODES = [SEQUENCES, STRINGS, NODES, NUMBERS, DATES, HIGHER_ORDER, QNAMES, URIS];
export const DEFINITIONS = [...ON_VALUES_AND_NODES, DOCUMENTS, JSON_FUNCTIONS, MAPS_AND_ARRAYS, CONTEXT].flat();

const BY_NAME = new Map(DEFINITIONS.map((definition) => [definition.name.expanded, definition]));

/** Throws if there is none. `place` is the name's in the expression. Without an arity, any will do. */
export function functionNamed(name: QName, arity: number | undefined, place: Span, expression: string): Definition {
  const definition = BY_NAME.get(name.expanded);
  if (!definition) {
    const prefix = Object.entries(NAMESPACES).find(([, uri]) => uri === name.uri && uri !== NAMESPACES.fn)?.[0];
    const labels = DEFINITIONS.map(({ label }) => label);
    const near =
      nearest(prefix ? `${prefix}:${name.local}` : name.local, labels) ??
      labels.find((label) => label.endsWith(`:${name.local}`));
    const message = `There is no function ${name}().${near ? ` Did you mean ${near}()?` : ''}`;
    throw errorAt(place, 'XPST0017', message, near && replaceSpan(expression, place, near));
  }
  if (arity === undefined || definition.takes(arity)) return definition;
  throw errorAt(place, 'XPST0017', `${definition.synopsis} cannot take ${counted(arity, 'argument')}.`).understood();
}

/** For function-lookup. */
export function lookUp(name: QName, arity: number, run: DynamicContext): FunctionItem | undefined {
  const definition = BY_NAME.get(name.expanded);
  return definition?.takes(arity) ? definition.asItem(arity, run, run.focus) : undefined;
}
