// Classes of bytes, tested on 16 at once. Each gives a mask, whose lowest bit stands for the first byte.
import { Byte } from '../byte';

export const CHUNK_BYTES = 16;

function repeated(byte: i32): v128 {
  return i8x16.splat(byte as i8);
}

function where(chunk: v128, byte: i32): v128 {
  return i8x16.eq(chunk, repeated(byte));
}

/** The range may wrap round from 0xff to 0. It is moved to the bottom of the signed bytes. */
function whereBetween(chunk: v128, first: i32, last: i32): v128 {
  return i8x16.lt_s(i8x16.add(chunk, repeated(0x80 - first)), repeated(0x81 + last - first));
}

function anyOf(first: v128, second: v128, third: v128): v128 {
  return v128.or(v128.or(first, second), third);
}

function whereBreakOrTab(chunk: v128): v128 {
  return whereBetween(chunk, Byte.Tab, Byte.LineFeed);
}

/** Controls, the block that ends in U+FFFF, and characters of two UTF-16 units. */
function whereUnusual(chunk: v128): v128 {
  return whereBetween(chunk, Byte.LastBlock, Byte.Space - 1);
}

export function returns(chunk: v128): i32 {
  return i8x16.bitmask(where(chunk, Byte.Return));
}

export function spaces(chunk: v128): i32 {
  return i8x16.bitmask(anyOf(where(chunk, Byte.Space), whereBreakOrTab(chunk), where(chunk, Byte.Return)));
}

/** What cannot be part of a name or of a reference. Whether the other bytes make one is judged on their text. */
export function nameEnds(chunk: v128): i32 {
  const punctuation = whereBetween(chunk, Byte.Semicolon, Byte.QuestionMark);
  return i8x16.bitmask(anyOf(whereBetween(chunk, 0, Byte.Space), where(chunk, Byte.Slash), punctuation));
}

export function stopsInText(chunk: v128): i32 {
  const markup = anyOf(where(chunk, Byte.LessThan), where(chunk, Byte.Ampersand), where(chunk, Byte.ClosingBracket));
  return i8x16.bitmask(v128.or(markup, v128.andnot(whereUnusual(chunk), whereBreakOrTab(chunk))));
}

export function stopsInValue(chunk: v128, quote: i32): i32 {
  const markup = anyOf(where(chunk, Byte.LessThan), where(chunk, Byte.Ampersand), where(chunk, quote));
  return i8x16.bitmask(v128.or(markup, whereUnusual(chunk)));
}

export function stopsInSection(chunk: v128, closer: i32): i32 {
  return i8x16.bitmask(v128.or(where(chunk, closer), v128.andnot(whereUnusual(chunk), whereBreakOrTab(chunk))));
}

/** Finds UTF-8's continuation bytes, which are the lowest as signed bytes. */
export function continuations(chunk: v128): i32 {
  return i8x16.bitmask(i8x16.lt_s(chunk, repeated(Byte.FirstOfTwo)));
}

export function differences(one: v128, other: v128): i32 {
  return i8x16.bitmask(i8x16.eq(one, other)) ^ 0xffff;
}

/** The count of bytes before the first in the mask: 16 if it is empty. */
export function countBefore(mask: i32): i32 {
  return ctz(mask | (1 << CHUNK_BYTES));
}

/** The mask of the bytes before the first in `mask`, or of all if it is empty. */
export function before(mask: i32): i32 {
  return ~mask & (mask - 1);
}

/** Keeps the first `count` bytes, and sets the rest to zero. */
export function firstBytes(chunk: v128, count: i32): v128 {
  const indexes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return v128.and(chunk, i8x16.lt_s(indexes, repeated(count)));
}
