// Start tags and end tags. The host says what a name means, once for each scope in which it is met.
import { Kind, NamelessId } from '../../kinds';
import { Byte } from '../byte';
import { Address, Capacity } from '../memory-map';
import { at, expect, expectAfterSpace, offset, pass, passName, skipSpace, passValue, peek, skip } from './cursor';
import { claimOf, giveUp, nameOfAttribute, nameOfElement, noteAttribute, scopeInside } from './host';
import { addRow, endElement, rename, size } from './rows';
import { Spelling } from './spellings';

/** An entry of the stack of open elements, at whose bottom is the document. */
@unmanaged
class Open {
  node!: i32;
  /** The scope inside it. */
  scope!: i32;
  name!: Spelling | null;
}

let deepest: usize = 0;
let top: usize = 0;

export function openDocument(maxDepth: i32): void {
  top = Address.OpenElements;
  deepest = top + maxDepth * offsetof<Open>();
  assert(deepest + offsetof<Open>() <= (Address.Spellings as usize));
  innermost().node = addRow(Kind.Document, NamelessId.Document, -1, 0, 0, 0);
  innermost().scope = 0;
}

function innermost(): Open {
  return changetype<Open>(top);
}

export function parent(): i32 {
  return innermost().node;
}

export function isOutsideRoot(): bool {
  return top === (Address.OpenElements as usize);
}

export function startTag(): void {
  if (top === deepest) giveUp();
  const start = offset();
  skip(1);
  const name = passName();
  const element = addRow(Kind.Element, name.elementName, parent(), start, start, 0);
  let scope = innermost().scope;
  const areKnown = peek() === Byte.GreaterThan || attributesOf(element, scope);
  if (!areKnown || name.elementScope !== scope) scope = resolveNames(element, name, scope);
  const isEmpty = peek() === Byte.Slash;
  if (isEmpty) skip(1);
  expect(Byte.GreaterThan);
  if (isEmpty) return endElement(element, offset());
  top += offsetof<Open>();
  const open = innermost();
  open.node = element;
  open.scope = scope;
  open.name = name;
}

/** False if a name has yet to be resolved in this scope, or may be there twice. */
function attributesOf(element: i32, scope: i32): bool {
  let areKnown = true;
  for (let count = 0; ; count++) {
    const end = at;
    if (peek() === Byte.Space) skip(1);
    if (peek() <= Byte.Space) skipSpace();
    if (peek() === Byte.GreaterThan || peek() === Byte.Slash) break;
    if (at === end) giveUp();
    const start = offset();
    const name = passName();
    expectAfterSpace(Byte.Equals);
    const flags = passValue();
    addRow(Kind.Attribute, name.attributeName, element, start, offset(), flags);
    store<Spelling>(count * 4, name, Address.TagSpellings);
    if (name.attributeScope !== scope) {
      name.isDeclaration = noteAttribute(name.id, end, at);
      areKnown = false;
    } else if (load<i32>(name.claim) === element) areKnown = false;
    else store<i32>(name.claim, element);
  }
  return areKnown;
}

/** For a tag with a name that is new in its scope, or with a declaration. Returns the scope inside it. @noinline */
function resolveNames(element: i32, elementName: Spelling, outer: i32): i32 {
  const scope = scopeInside(outer);
  elementName.elementScope = scope;
  elementName.elementName = nameOfElement(elementName.id);
  rename(element, Kind.Element, elementName.elementName);
  for (let node = element + 1; node < size(); node++) {
    const name = load<Spelling>((node - element - 1) * 4, Address.TagSpellings);
    name.attributeName = nameOfAttribute(name.id);
    rename(node, name.isDeclaration ? Kind.Declaration : Kind.Attribute, name.attributeName);
    if (name.isDeclaration) continue;
    name.attributeScope = scope;
    // Attributes that share a claim by chance only take the slow way.
    name.claim = Address.Claims + (claimOf(name.attributeName) % Capacity.Claims) * 4;
  }
  return scope;
}

export function endTag(): void {
  if (isOutsideRoot()) giveUp();
  const name = changetype<Spelling>(innermost().name);
  skip(2);
  if (!name.standsAt(at)) giveUp();
  pass(name);
  expectAfterSpace(Byte.GreaterThan);
  endElement(parent(), offset());
  top -= offsetof<Open>();
}
