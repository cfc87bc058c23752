/** The build compiles kernel/ into this. */
declare module 'xen:kernel' {
  const base64: string;
  export default base64;
}

/** Node's types lack it, and those of browsers would bring all their other globals along. */
declare namespace WebAssembly {
  class Module {
    constructor(binary: Uint8Array);
  }
  class Instance {
    constructor(module: Module, imports: object);
    readonly exports: unknown;
  }
  class Memory {
    readonly buffer: ArrayBuffer;
    grow(pages: number): number;
  }
}
