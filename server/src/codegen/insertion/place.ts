// Decides from a file's syntax where each part of the code goes.
import { ancestorsOf, nodeAround, partsOf, type SyntaxNode } from '../../languages/grammars/grammar';
import { XenError } from '../../tree/errors';
import type { Span } from '../../tree/node';
import { fillsGap, isDeclaredString, probe, type Probed, statementToPrecede } from './expression-place';
import { errorsIn, type Host, quotedAt, type Reparse, SYNTAX_ERROR } from './host';
import { endOfHeader, marginAt, marginIn, type Slot, slotAt, startWithComments } from './slots';
import { statementPlace } from './statement-place';

/** Plain data, with offsets into the file as it is. */
export interface Place {
  /** What the code replaces. */
  replaced: Span;
  /** Set if an expression has to stand there. */
  expression?: { margin: string; terminator: string; isString: boolean };
  /** For an expression, there is one only if statements there run exactly when it does. */
  statements?: Slot;
  /** For a function or a helper. */
  members: Slot;
  /** The class that they go into, or the whole file. */
  scope: Span;
  /** Set for declarations only. */
  isInClass?: boolean;
  imports: Slot;
  /** The text of the import statements that hold there. */
  imported: string[];
  /** The checked exceptions that statements there may throw. */
  exceptions: string[];
}

export interface Request {
  span: Span;
  /** The span is a string, which an expression has to replace. */
  isString: boolean;
  /** One level of indentation. */
  unit: string;
}

/** Throws a XenError that says why there is no right place. */
export function findPlace(host: Host, reparse: Reparse, { span, isString, unit }: Request): Place {
  const isQuoted = !isString && quotedAt(host, span.start) !== undefined;
  const replaced = isQuoted ? { start: span.start, end: span.start } : span;
  const without = isString || replaced.start === replaced.end ? host : reparse(replaced, '');
  const probed = isQuoted ? undefined : probe(host, reparse, replaced);
  if (isString && (!probed || errorsIn(probed.host.root, false) > errorsIn(host.root, false))) {
    throw new XenError('Only a literal may stand here, or the code around the string has a syntax error.');
  }
  if (probed && (isString || fillsGap(probed, without))) {
    return inFile(host, probed.host, replaced, expressionPlace(probed, isString, unit));
  }
  if (errorsIn(without.root) > errorsIn(host.root)) {
    throw new XenError('The selection is neither whole statements nor an expression.');
  }
  const { block, slot } = statementPlace(without, replaced.start, unit);
  return inFile(host, without, replaced, { ...surroundings(without, block, slot.start, unit), statements: slot });
}

/** For types and functions: at the cursor if they may stand there, and else at the end of its class or above its code. */
export function findDeclarationPlace(host: Host, reparse: Reparse, { span, unit }: Request): Place {
  const without = span.start === span.end ? host : reparse(span, '');
  const { text, root, language } = without;
  const { grammar, data } = language;
  const firstCode = partsOf(root).findIndex((each) => !grammar.isPreamble(each));
  const preamble = partsOf(root).slice(0, firstCode < 0 ? undefined : firstCode);
  const cursor = quotedAt(without, span.start)?.endIndex ?? span.start;
  const offset = Math.max(cursor, preamble.at(-1)?.endIndex ?? 0, endOfHeader(text, root));
  const node = nodeAround(root, { start: offset, end: offset });
  const owner = ancestorsOf(node).findLast((each) => grammar.holdsFunctions?.(each));
  if (/^(?:interface|annotation_type)_/.test(owner?.parent!.type ?? '')) {
    throw new XenError('These declarations cannot stand in an interface. Put the cursor in a class.');
  }
  const place = { ...surroundings(without, node, offset, unit), isInClass: owner !== undefined };
  // Without a class, that is the body of a namespace.
  const isAmongMembers =
    node === owner ? node.type !== 'enum_body' : !owner && data.needsClass === true && grammar.isClassBody(node);
  if (isAmongMembers) {
    const next = partsOf(node).find(({ startIndex }) => startIndex >= offset);
    const at = Math.min(offset, next ? startWithComments(text, next) : offset);
    place.members = { ...slotAt(text, at, marginIn(text, node, unit)), apart: 1 };
  } else if (!owner && data.needsClass === true) place.members = { ...slotAt(text, text.length, ''), apart: 1 };
  return inFile(host, without, span, place);
}

function expressionPlace(probed: Probed, isString: boolean, unit: string): Omit<Place, 'replaced'> {
  const { host, call, terminator } = probed;
  const { text, language } = host;
  if (ancestorsOf(call).some((node) => language.grammar.needsConstant?.(node))) {
    throw new XenError('Only a constant may stand here.');
  }
  const statement = statementToPrecede(probed);
  const margin = marginAt(text, call.startIndex);
  const expression = { margin, terminator, isString: isString || isDeclaredString(probed) };
  const place = { ...surroundings(host, call, call.startIndex, unit), expression };
  if (!statement) return place;
  const start = startWithComments(text, statement);
  return { ...place, statements: slotAt(text, start, marginIn(text, statement.parent!, unit)) };
}

/** What holds for any code at this offset inside this node. */
function surroundings(host: Host, node: SyntaxNode, offset: number, unit: string): Omit<Place, 'replaced'> {
  const { text, root, language } = host;
  const { grammar, imports } = language;
  const ancestors = ancestorsOf(node);
  const owner = ancestors.findLast((each) => grammar.holdsFunctions?.(each));
  // The parser may have lost the class.
  if (grammar.holdsFunctions && !owner && errorsIn(root, false) > 0) throw new XenError(SYNTAX_ERROR);
  const topLevel = partsOf(root).find(({ endIndex }) => endIndex > offset);
  const top = Math.min(topLevel ? startWithComments(text, topLevel) : offset, offset);
  const above = partsOf(root).filter(({ endIndex }) => endIndex <= offset);
  const visible = imports.runsInOrder ? above : ancestors.flatMap(partsOf);
  return {
    members: { ...(owner ? endOfClass(text, owner, unit) : slotAt(text, top, '')), apart: language.blankLines ?? 1 },
    scope: owner ? { start: owner.startIndex, end: owner.endIndex } : { start: 0, end: text.length },
    imports: importSlot(host, top),
    imported: visible.flatMap(({ startIndex }) => importAt(host, startIndex) ?? []),
    exceptions: grammar.declaredExceptions?.(ancestors) ?? [],
  };
}

function endOfClass(text: string, body: SyntaxNode, unit: string): Slot {
  const slot = slotAt(text, body.children.at(-1)!.startIndex, marginIn(text, body, unit));
  const lacksSemicolon = body.type === 'enum_body' && partsOf(body).at(-1)?.type !== 'enum_body_declarations';
  return lacksSemicolon ? { ...slot, before: `${slot.before}${slot.margin};\n\n` } : slot;
}

/** Below the file's leading imports, and never below `limit`, where the code starts. */
function importSlot(host: Host, limit: number): Slot {
  const { text, root, language } = host;
  const parts = partsOf(root);
  const code = parts.find((each) => !language.grammar.isPreamble(each) || each.endIndex > limit);
  const last = parts.slice(0, code && parts.indexOf(code)).at(-1);
  if (last && importAt(host, last.startIndex)) return slotAt(text, last.endIndex, '');
  const at = last?.endIndex ?? Math.min(code ? startWithComments(text, code) : limit, limit);
  return { ...slotAt(text, at, ''), apart: 1 };
}

function importAt({ text, language }: Host, offset: number): string | undefined {
  const statement = new RegExp(language.imports.statement.source, 'my');
  return statement.exec(text.slice(offset))?.[0];
}

/** Takes a place from a changed copy of the file, in which something else stands for `replaced`, to the file itself. */
function inFile(file: Host, copy: Host, replaced: Span, place: Omit<Place, 'replaced'>): Place {
  const shift = (at: number): number => (at > replaced.start ? at + file.text.length - copy.text.length : at);
  const moved = <Each extends Span>(span: Each): Each => ({ ...span, start: shift(span.start), end: shift(span.end) });
  const [members, imports] = [place.members, place.imports].map(moved);
  const statements = place.statements && moved(place.statements);
  return { ...place, replaced, statements, members, imports, scope: moved(place.scope) };
}
