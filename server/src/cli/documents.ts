// Reading each input, and saying what is wrong with it.
import { decode, type Decoded } from '../files/decode';
import { PlacedError } from '../files/file-errors';
import { readBytes } from '../files/read';
import { failureOf } from '../query/run-query';
import type { LineAndColumn } from '../tree/line-index';
import { parse } from '../tree/parse';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { STDIN, type Inputs } from './inputs';
import { report, Status } from './output';

export interface InputDocument {
  path: string;
  /** For output. */
  name: string;
  tree: Tree;
  decoded: Decoded;
  /** Only if asked for, since they take memory. */
  bytes?: Buffer;
}

export interface Reading {
  recover?: boolean;
  keepBytes?: boolean;
}

/** A fault that every file would repeat. It ends the command. */
export class FatalError extends XenError {}

/** `visit` says whether it found anything. A file that fails does not stop the others. */
export function forEachDocument(inputs: Inputs, reading: Reading, visit: (input: InputDocument) => boolean): Status {
  inputs.failures.forEach(report);
  let [found, failed] = [false, inputs.failures.length > 0];
  for (const path of inputs.files) {
    const name = path === STDIN ? '(standard input)' : path;
    try {
      found = visit(read(path, name, reading)) || found;
    } catch (error) {
      if (error instanceof FatalError) throw error;
      report(`${error instanceof PlacedError ? at(name, error.place) : name}: ${failureOf(error).message}`);
      failed = true;
    }
  }
  return failed ? Status.Error : found ? Status.Found : Status.NothingFound;
}

/** `file:line:column`, counted from 1. */
export function placeOf({ name, tree }: InputDocument, offset: number): string {
  return at(name, tree.lines.locate(offset));
}

function at(name: string, { line, character }: LineAndColumn): string {
  return `${name}:${line + 1}:${character + 1}`;
}

function read(path: string, name: string, { recover, keepBytes }: Reading): InputDocument {
  const file = readText(path, keepBytes);
  const input = { path, name, ...file, tree: parse(file.decoded.text) };
  const { refusal, errors } = input.tree;
  if (refusal !== undefined) throw new XenError(refusal);
  if (errors.length === 0) return input;
  const [place, { message }] = [input.tree.lines.locate(errors[0].start), errors[0]];
  if (!recover) throw new PlacedError(message, place);
  report(`${at(name, place)}: ${message} The XML is not well-formed, so answers may be off.`);
  return input;
}

function readText(path: string, keepBytes = false): { decoded: Decoded; bytes?: Buffer } {
  const bytes = readBytes(path === STDIN ? 0 : path);
  return { decoded: decode(bytes), bytes: keepBytes ? bytes : undefined };
}
