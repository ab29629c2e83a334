import { HuefaxError } from '../../../codec/errors.ts';

/** The parts of the Emscripten module that are used here. The package does not declare them all. */
interface Runtime {
  readonly HEAPU8: Uint8Array;
  readonly wasmExports: { malloc(size: number): number; free(pointer: number): void };
  addFunction(callback: (...values: number[]) => unknown, signature: string): number;
  removeFunction(pointer: number): void;
  UTF8ToString(pointer: number): string;
}

export const outOfMemory = (): HuefaxError =>
  new HuefaxError('limit', 'the page is too large to draw in the memory there is');

/** PDFium's heap. A view of it is good only until the next call, which may grow it. */
export class Memory {
  private readonly runtime: Runtime;

  constructor(runtime: object) {
    this.runtime = runtime as Runtime;
  }

  get bytes(): Uint8Array {
    return this.runtime.HEAPU8;
  }

  allocate(length: number): number {
    const pointer = this.runtime.wasmExports.malloc(length) >>> 0;
    if (pointer === 0) throw outOfMemory();
    return pointer;
  }

  free(pointer: number): void {
    this.runtime.wasmExports.free(pointer);
  }

  borrow<T>(length: number, work: (pointer: number) => T): T {
    const pointer = this.allocate(length);
    try {
      this.bytes.fill(0, pointer, pointer + length);
      return work(pointer);
    } finally {
      this.free(pointer);
    }
  }

  /** A C structure of integers and pointers. The caller frees it. */
  storeWords(words: readonly number[]): number {
    const pointer = this.allocate(4 * words.length);
    new Uint32Array(this.bytes.buffer, pointer, words.length).set(words);
    return pointer;
  }

  /** The integers that `fill` writes through a pointer. */
  words(count: number, fill: (pointer: number) => unknown): number[] {
    return this.borrow(4 * count, (pointer) => {
      fill(pointer);
      return [...new Uint32Array(this.bytes.buffer, pointer, count)];
    });
  }

  floats(count: number, fill: (pointer: number) => unknown): number[] {
    return [...new Float32Array(Uint32Array.from(this.words(count, fill)).buffer)];
  }

  /** The C string that `fill` writes, which must fit `capacity`. */
  text(capacity: number, fill: (pointer: number, capacity: number) => unknown): string {
    return this.borrow(capacity + 1, (pointer) => {
      fill(pointer, capacity);
      return this.textAt(pointer);
    });
  }

  /** The UTF-16 string that `fill` writes. Given no room, it must return the bytes that it needs. */
  wideText(fill: (pointer: number, capacity: number) => number): string {
    const length = Math.max(2, fill(0, 0));
    return this.borrow(length, (pointer) => {
      fill(pointer, length);
      return Buffer.from(this.bytes.subarray(pointer, pointer + length - 2)).toString('utf16le');
    });
  }

  textAt(pointer: number): string {
    return this.runtime.UTF8ToString(pointer);
  }

  /** A C function pointer that takes `arity` integers. The callback must not throw. */
  addCallback(arity: number, returns: 'integer' | 'nothing', callback: (...values: number[]) => unknown): number {
    return this.runtime.addFunction(callback, (returns === 'integer' ? 'i' : 'v') + 'i'.repeat(arity));
  }

  removeCallback(pointer: number): void {
    this.runtime.removeFunction(pointer);
  }
}
