// The kernel as JavaScript sees it: bytes go in a window at a time, and rows come out.
import binary from 'xen:kernel';
import { COLUMN_NAMES, type Columns } from '../columns';
import { unlessThrown } from '../errors';
import type { NodeId } from '../node';
import { Address, Capacity } from './memory-map';
import { giveUp, type NameResolver } from './name-resolver';

const PAGE_BYTES = 64 * 1024;
/** Memory cannot shrink, so a kernel that needed a larger window than this is not kept. */
const LARGEST_KEPT_WINDOW = 1024 * 1024;

/** A truth value comes as 0 or 1. */
interface Exports {
  memory: WebAssembly.Memory;
  /** Forgets the last document. */
  start(maxDepth: number): void;
  enterWindow(length: number, firstOffset: number): void;
  /**
   * Scans until a node ends at or past `length`, and returns the byte of the window that it has reached. It stops short
   * before a DOCTYPE, and before a section that does not end in the window.
   */
  scanTo(length: number): number;
  offset(): number;
  isAtDoctype(): number;
  isPastRoot(): number;
  size(): number;
  dropCopiedRows(): void;
}

let compiled: WebAssembly.Module | undefined;
/** WebAssembly's numbers are little-endian on every processor, and its rows are copied as bytes. */
let isAvailable = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
const idle: Kernel[] = [];

export class Kernel {
  readonly exports: Exports;
  private memory = Buffer.alloc(0);
  private document: { resolver: NameResolver; columns: Columns } | undefined;

  private constructor() {
    compiled ??= new WebAssembly.Module(Buffer.from(binary, 'base64'));
    this.exports = new WebAssembly.Instance(compiled, { host: this.host() }).exports as Exports;
    this.reserveWindow(0);
  }

  /** Undefined where WebAssembly cannot run: without a JIT, without SIMD, or with little address space. */
  static take(): Kernel | undefined {
    const kernel = idle.pop() ?? (isAvailable ? unlessThrown(() => new Kernel()) : undefined);
    isAvailable &&= kernel !== undefined;
    return kernel;
  }

  release(): void {
    this.document = undefined;
    if (idle.length === 0 && this.memory.length <= Address.Window + LARGEST_KEPT_WINDOW) idle.push(this);
  }

  start(resolver: NameResolver, columns: Columns, maxDepth: number): void {
    this.document = { resolver, columns };
    this.exports.start(maxDepth);
  }

  /** Unless the text ends there, the last byte must be a `<`. Then no tag and no text is cut in two. */
  enterWindow(bytes: Uint8Array, firstOffset: number): void {
    this.reserveWindow(bytes.length);
    this.memory.set(bytes, Address.Window);
    this.exports.enterWindow(bytes.length, firstOffset);
  }

  /** Adds the rows of the window to the columns. The first is the last row of the window before. */
  copyRows(): void {
    const { exports } = this;
    const { columns } = this.document!;
    const [first, size] = [Math.max(columns.size - 1, 0), exports.size()];
    columns.reserve(size);
    let address: number = Address.Kinds;
    for (const name of COLUMN_NAMES) {
      const { buffer, BYTES_PER_ELEMENT: width } = columns[name];
      const length = (size - first) * width;
      // `set` and `copy` go byte by byte in shared memory.
      Buffer.from(buffer, first * width, length).fill(new Uint8Array(this.memory.buffer, address, length));
      address += Capacity.Rows * width;
    }
    columns.size = size;
    exports.dropCopiedRows();
  }

  private reserveWindow(length: number): void {
    const needed = Address.Window + length + 1 + Capacity.Overrun;
    if (needed <= this.memory.length) return;
    const { memory } = this.exports;
    const pages = Math.ceil((needed - memory.buffer.byteLength) / PAGE_BYTES);
    if (unlessThrown(() => memory.grow(pages)) === undefined) giveUp();
    this.memory = Buffer.from(memory.buffer);
  }

  /** What kernel/host.ts declares. */
  private host(): object {
    const resolver = (): NameResolver => this.document!.resolver;
    const textAt = (start: number, end: number): string => this.memory.toString('utf8', start, end);
    return {
      throwUnsure: giveUp,
      learnSpelling: (start: number, end: number) => resolver().learnSpelling(textAt(start, end)),
      costOfReference: (spelling: number) => resolver().costOfReference(spelling),
      spend: (characters: number) => resolver().dtd.entities.spend(characters),
      nameOfInstruction: (spelling: number) => resolver().nameOfInstruction(spelling),
      noteAttribute: (spelling: number, start: number, end: number) =>
        resolver().noteAttribute(spelling, () => textAt(start, end)),
      scopeInside: (outer: number) => resolver().scopeInside(outer),
      nameOfElement: (spelling: number) => resolver().nameOfElement(spelling),
      nameOfAttribute: (spelling: number) => resolver().nameOfAttribute(spelling),
      claimOf: (nameId: number) => resolver().claimOf(nameId),
      endEarlierElement: (element: NodeId, subtreeEnd: NodeId, end: number) => {
        const { columns } = this.document!;
        columns.subtreeEnds[element] = subtreeEnd;
        columns.ends[element] = end;
      },
    };
  }
}
