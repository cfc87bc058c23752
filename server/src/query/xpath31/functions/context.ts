// Chapters 3, 15 and 18: errors, the context, and constructors. Also the functions that Xen refuses.
import { cast, castTo } from '../model/casts';
import { IMPLICIT_TIMEZONE, ofMinutes } from '../model/date-times';
import { contextItem } from '../model/dynamic-context';
import { fail } from '../model/errors';
import { ATOMIC_TYPES, castTargetNamed, XS } from '../model/types';
import { define, defineLifted, type Definition } from './define';
import { optionalUri, staticBase } from './uris';

export const REFUSED = [
  refused('environment-variable', ['xs:string'], 'xs:string?', 'FODC0002'),
  refused('available-environment-variables', [], 'xs:string*', 'FODC0002'),
  refused('load-xquery-module', ['xs:string', 'map(*)='], 'map(*)', 'FOQM0006'),
  refused('transform', ['map(*)'], 'map(*)', 'FOXT0004'),
];

function refused(name: string, parameters: string[], returns: string, code: string): Definition {
  const message = `A query reads only files, and runs no other code, so ${name}() is not available.`;
  return define(name, parameters, returns, () => fail(code, message));
}

function constructorOf(name: string): Definition | [] {
  const target = castTargetNamed(name);
  if (!target) return [];
  const returns = `${target.type}${target.isList ? '*' : '?'}`;
  return defineLifted(`xs:${name}`, ['xs:anyAtomicType?'], returns, (value, run) => castTo(value, target, run.resolve));
}

export const CONTEXT = [
  define('position', [], 'xs:integer', ({ focus }) => (contextItem(focus.item), focus.position), { reads: 'position' }),
  define('last', [], 'xs:integer', ({ focus }) => (contextItem(focus.item), focus.size), { reads: 'position' }),
  define('current-dateTime', [], 'xs:dateTimeStamp', ({ now }) => cast(now, XS.dateTimeStamp)),
  define('current-date', [], 'xs:date', ({ now }) => cast(now, XS.date)),
  define('current-time', [], 'xs:time', ({ now }) => cast(now, XS.time)),
  define('implicit-timezone', [], 'xs:dayTimeDuration', () => ofMinutes(IMPLICIT_TIMEZONE)),
  define('default-collation', [], 'xs:string', ({ collation }) => collation),
  define('default-language', [], 'xs:language', () => cast('en', XS.language)),
  define('static-base-uri', [], 'xs:anyURI?', (run) => optionalUri(staticBase(run))),

  define('error', ['xs:QName?=', 'xs:string=', 'item()*='], 'xs:error', (name, description, value) =>
    fail(name?.local ?? 'FOER0000', description ?? 'The query called error().', { name, value }),
  ),
  // Standard output carries the protocol, so it prints nothing.
  define('trace', ['item()*', 'xs:string='], 'item()*', (value) => value),

  ...[...ATOMIC_TYPES.keys(), 'NMTOKENS', 'IDREFS', 'ENTITIES'].flatMap(constructorOf),
  ...REFUSED,
];
