// Chapters 3, 15 and 18: errors, the context, and constructors. Also the functions that Xen refuses.
import { uri } from '../model/atomics';
import { cast, castTo } from '../model/casts';
import { ofSeconds, SECONDS_IN } from '../model/durations';
import { fail } from '../model/errors';
import { EMPTY } from '../model/items';
import { IMPLICIT_TIMEZONE } from '../model/date-times';
import { contextItem } from '../model/dynamic-context';
import { ATOMIC_TYPES, castTargetNamed, XS } from '../model/types';
import { define, type Definition } from './define';
import { staticBase } from './uris';

/** Each with its parameters, its result and its error. */
const READ_OUTSIDE: [string, string[], string, string][] = [
  ['environment-variable', ['xs:string'], 'xs:string?', 'FODC0002'],
  ['available-environment-variables', [], 'xs:string*', 'FODC0002'],
  ['load-xquery-module', ['xs:string', 'map(*)='], 'map(*)', 'FOQM0006'],
  ['transform', ['map(*)'], 'map(*)', 'FOXT0004'],
];

export const REFUSED = READ_OUTSIDE.map(([name, parameters, returns, code]) =>
  define(name, parameters, returns, () =>
    fail(code, `A query reads only files, and runs no other code, so ${name}() is not available.`),
  ),
);

function constructorOf(name: string): Definition[] {
  const target = castTargetNamed(name);
  if (!target) return [];
  const returns = `${target.type}${target.isList ? '*' : '?'}`;
  return [
    define(`xs:${name}`, ['xs:anyAtomicType?'], returns, (value, run) =>
      value === undefined ? EMPTY : castTo(value, target, run.resolve),
    ),
  ];
}

export const CONTEXT = [
  define('position', [], 'xs:integer', ({ focus }) => (contextItem(focus.item), focus.position), { reads: 'position' }),
  define('last', [], 'xs:integer', ({ focus }) => (contextItem(focus.item), focus.size), { reads: 'position' }),
  define('current-dateTime', [], 'xs:dateTimeStamp', ({ now }) => cast(now, XS.dateTimeStamp)),
  define('current-date', [], 'xs:date', ({ now }) => cast(now, XS.date)),
  define('current-time', [], 'xs:time', ({ now }) => cast(now, XS.time)),
  define('implicit-timezone', [], 'xs:dayTimeDuration', () => ofSeconds(IMPLICIT_TIMEZONE * SECONDS_IN.minute)),
  define('default-collation', [], 'xs:string', ({ collation }) => collation),
  define('default-language', [], 'xs:language', () => cast('en', XS.language)),
  define('static-base-uri', [], 'xs:anyURI?', (run) => {
    const base = staticBase(run);
    return base ? uri(base) : undefined;
  }),

  define('error', ['xs:QName?=', 'xs:string=', 'item()*='], 'xs:error', (name, description, value) =>
    fail(name?.local ?? 'FOER0000', description ?? 'The query called error().', { name, value }),
  ),
  // Standard output carries the protocol, so it prints nothing.
  define('trace', ['item()*', 'xs:string='], 'item()*', (value) => value),

  ...[...ATOMIC_TYPES.keys(), 'NMTOKENS', 'IDREFS', 'ENTITIES'].flatMap(constructorOf),
  ...REFUSED,
];
