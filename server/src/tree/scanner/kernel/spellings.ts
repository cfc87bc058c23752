// Finds the one Spelling for the bytes at a place.
import { Address, Capacity } from '../memory-map';
import { CHUNK_BYTES, countBefore, differences, firstBytes, nameEnds } from './chunks';
import { giveUp, learnSpelling } from './host';

/** Names that are made to collide would take quadratic time. */
const MAX_PROBES = 200;
/** 2⁶⁴ over the golden ratio, in halves that TypeScript's numbers can hold too. */
const MULTIPLIER: u64 = ((0x9e3779b9 as u64) << 32) | 0x7f4a7c15;

const NO_SCOPE = -1;
export const UNKNOWN_COST: f64 = -1;

/** A name as its bytes, which follow it in memory, with what it meant when it was last met. */
@unmanaged
export class Spelling {
  /** The number by which the host knows its text. */
  id!: i32;
  length!: i32;
  /** Its length in bytes minus its length in UTF-16 units. */
  surplus!: i32;
  nextInBucket!: Spelling | null;
  /** The scope in which it is known to be the element `elementName`. */
  elementScope!: i32;
  elementName!: i32;
  /** The scope in which `attributeName` and `claim` hold. */
  attributeScope!: i32;
  attributeName!: i32;
  /** Where the last element with this attribute is noted. Spellings that mean one attribute share it. */
  claim!: usize;
  isDeclaration!: bool;
  /** What it adds to the text as a reference. */
  cost!: f64;

  /** Whether the bytes at `start` begin with it. */
  standsAt(start: usize): bool {
    const own = changetype<usize>(this) + offsetof<Spelling>();
    const length = this.length;
    const same = countBefore(differences(v128.load(start), v128.load(own)));
    return same >= length || (same === CHUNK_BYTES && areSameAfterFirstChunk(start, own, length));
  }
}

/** @noinline */
function areSameAfterFirstChunk(one: usize, other: usize, length: i32): bool {
  for (let at = CHUNK_BYTES; at < length; at += CHUNK_BYTES) {
    if (countBefore(differences(v128.load(one + at), v128.load(other + at))) < min(length - at, CHUNK_BYTES))
      return false;
  }
  return true;
}

let count = 0;
let usedBytes = 0;

export function forgetSpellings(): void {
  count = usedBytes = 0;
  memory.fill(Address.Buckets, 0, Capacity.Buckets * 4);
}

export function spellingAt(start: usize): Spelling {
  let length = 0;
  let hash: u64 = 0;
  for (let part = CHUNK_BYTES; part === CHUNK_BYTES; length += part) {
    const chunk = v128.load(start + length);
    part = countBefore(nameEnds(chunk));
    hash = hashed(hash, firstBytes(chunk, part));
  }
  let known = load<Spelling | null>(bucketOf(hash));
  for (let probes = 0; known; probes++) {
    if (known.length === length && known.standsAt(start)) return known;
    if (probes === MAX_PROBES) giveUp();
    known = known.nextInBucket;
  }
  return addSpelling(start, length, bucketOf(hash));
}

function hashed(hash: u64, chunk: v128): u64 {
  return (rotl<u64>(hash ^ i64x2.extract_lane(chunk, 1), 29) ^ i64x2.extract_lane(chunk, 0)) * MULTIPLIER;
}

/** Uses the highest bits of the hash, which depend on all the others. */
function bucketOf(hash: u64): usize {
  return Address.Buckets + ((hash >> (64 - ctz<i32>(Capacity.Buckets))) as usize) * 4;
}

function addSpelling(start: usize, length: i32, bucket: usize): Spelling {
  const bytes: i32 = offsetof<Spelling>() + length;
  if (bytes > Capacity.SpellingBytes - usedBytes) giveUp();
  // This memory still holds whatever an earlier scan left there.
  const address: usize = Address.Spellings + usedBytes;
  usedBytes += (bytes + 7) & ~7;
  memory.copy(address + offsetof<Spelling>(), start, length);
  const spelling = changetype<Spelling>(address);
  spelling.id = count++;
  spelling.length = length;
  spelling.surplus = length - learnSpelling(start, start + length);
  spelling.elementScope = spelling.attributeScope = NO_SCOPE;
  spelling.isDeclaration = false;
  spelling.cost = UNKNOWN_COST;
  spelling.nextInBucket = load<Spelling | null>(bucket);
  store<Spelling>(bucket, spelling);
  return spelling;
}
