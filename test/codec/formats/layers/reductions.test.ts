import { expect, test } from 'vitest';
import { allowedReductions } from '../../../../codec/formats/layers/reductions.ts';

test("fax layers keep to RFC 3949 8.1.1's examples, and PDF to nothing", () => {
  const at = (figure: number, container = 'tiff') => allowedReductions(container, { x: figure, y: figure });
  expect([at(200), at(300), at(400, 't44'), at(600)]).toEqual([
    [1, 2],
    [1, 3],
    [1, 2, 4],
    [1, 2, 3, 6],
  ]);
  expect(at(150)).toEqual([1, 2, 3, 5, 6, 10, 15]);
  expect(at(200, 'pdf')).toBeUndefined();
});
