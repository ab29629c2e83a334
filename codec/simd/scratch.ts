/**
 * The kernels and their memory. Pages pass through it a strip at a time, which keeps it in the cache and
 * small: WebAssembly never gives memory back.
 */
import { KERNELS_IN_HEX } from './binary.ts';

type KernelName =
  | 'applyGains'
  | 'blur'
  | 'extreme'
  | 'find'
  | 'flipHighBits'
  | 'gather'
  | 'mapChannels'
  | 'pack'
  | 'reduce'
  | 'shrink'
  | 'split'
  | 'squaredError'
  | 'stretch'
  | 'subtract'
  | 'summarise'
  | 'toLab'
  | 'transformBlocks'
  | 'weigh'
  | 'weighDifferences';

type Kernels = Readonly<Record<KernelName, (...values: number[]) => number>>;
type Exports = Kernels & { readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): void } };

/** Every runtime has it, but TypeScript declares it only with the DOM. */
declare const WebAssembly: {
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Instance: new (module: object) => { readonly exports: Exports };
};

const PAGE_BYTES = 1 << 16;
/** How far a kernel may run past its data. */
const OVERRUN = 64;
const STRIP_PIXELS = 1 << 14;

let loaded: Exports | undefined;
let heap = new Uint8Array(0);

function load(): Exports {
  const bytes = Uint8Array.from(KERNELS_IN_HEX.match(/\w\w/g) ?? [], (pair) => parseInt(pair, 16));
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
}

export const kernels = (): Exports => (loaded ??= load());

/** The addresses of areas of these sizes, in bytes. They hold until the next call. */
export function reserve(...sizes: number[]): number[] {
  let end = 0;
  const addresses = sizes.map((size) => {
    const address = end;
    end += 16 * Math.ceil(size / 16) + OVERRUN;
    return address;
  });
  if (end > heap.length) {
    const { memory } = kernels();
    if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES));
    heap = new Uint8Array(memory.buffer);
  }
  return addresses;
}

/** Copies bytes of `data` in. The range is cut short at its end. */
export function put(address: number, data: ArrayBufferView, start = 0, length = data.byteLength): void {
  heap.set(new Uint8Array(data.buffer, data.byteOffset + start, Math.min(length, data.byteLength - start)), address);
}

/** Copies bytes out into `data`. The range is cut short at its end. */
export function take(address: number, data: ArrayBufferView, start = 0, length = data.byteLength): void {
  const target = new Uint8Array(data.buffer, data.byteOffset + start, Math.min(length, data.byteLength - start));
  target.set(heap.subarray(address, address + target.length));
}

/** Copies rows of a plane in. Its first and last rows stand in for those past them. */
export function putRows(address: number, plane: Uint8Array, width: number, top: number, bottom: number): void {
  const height = plane.length / width;
  const [first, end] = [Math.max(0, top), Math.min(height, bottom)];
  for (let y = top; y < first; y++) put(address + (y - top) * width, plane, 0, width);
  put(address + (first - top) * width, plane, first * width, (end - first) * width);
  for (let y = end; y < bottom; y++) put(address + (y - top) * width, plane, plane.length - width, width);
}

export interface Strips {
  /** Each holds the same number of bytes for every pixel. */
  readonly inputs: readonly ArrayBufferView[];
  readonly outputs: readonly ArrayBufferView[];
  readonly table?: ArrayBufferView;
  /** Bytes for each pixel that the kernel may use as it likes. Their address comes last. */
  readonly room?: number;
}

/** For work on each pixel alone. `run` is given a count, and the addresses of the inputs, the outputs and the table. */
export function eachStrip(pixels: number, strips: Strips, run: (count: number, ...addresses: number[]) => void): void {
  if (pixels === 0) return;
  const { inputs, outputs, table, room } = strips;
  const sizes = [...inputs, ...outputs].map(({ byteLength }) => (byteLength / pixels) * STRIP_PIXELS);
  const addresses = reserve(...sizes, table?.byteLength ?? 0, ...(room ? [room * STRIP_PIXELS] : []));
  if (table) put(addresses[sizes.length], table);
  for (let strip = 0; strip * STRIP_PIXELS < pixels; strip++) {
    inputs.forEach((input, i) => put(addresses[i], input, strip * sizes[i], sizes[i]));
    run(Math.min(STRIP_PIXELS, pixels - strip * STRIP_PIXELS), ...addresses);
    outputs.forEach((output, index) => {
      const i = inputs.length + index;
      take(addresses[i], output, strip * sizes[i], sizes[i]);
    });
  }
}
