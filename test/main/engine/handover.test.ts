import { expect, test } from 'vitest';
import { movedWithOutput, movedWithRequest, release } from '../../../main/engine/handover.ts';

const wrapOf = (...arrays: Uint8Array[]) => ({ name: 'wrap', input: { pages: arrays.map((data) => ({ data })) } });

test("pages to be wrapped move once each, but never those in Node's shared pool", () => {
  const [large, pooled] = [new Uint8Array(100_000), Buffer.from('a small page')];
  const moved = movedWithRequest(wrapOf(large.subarray(0, 50_000), large.subarray(50_000), pooled));
  expect(moved.map((buffer) => buffer === large.buffer)).toEqual([true]);
  release(moved);
  expect([large.length, pooled.toString()]).toEqual([0, 'a small page']);
});

test('the output of any other task is copied, since its worker may keep it', () => {
  const output = new Uint8Array(100_000);
  expect(movedWithOutput({ name: 'thumbnail', input: {} }, output)).toEqual([]);
  expect(movedWithOutput(wrapOf(), output)).toHaveLength(1);
});
