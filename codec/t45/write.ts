import { ByteWriter } from '../bytes/writer.ts';
import { HuefaxError } from '../errors.ts';
import { COMPONENT_FIELD, isComponentLength, LONGEST_RUN, LONGEST_SHORT_RUN, type T45Values } from './model.ts';

function checkValues({ components, componentBytes, values }: T45Values): void {
  const refuse = (reason: string): HuefaxError => new HuefaxError('usage', `T.45 ${reason}`);
  if (!Number.isInteger(components) || components < 1 || components > 255) {
    throw refuse(`takes 1 to 255 components, not ${components}`);
  }
  if (!isComponentLength(componentBytes)) throw refuse('takes components of 1, 2 or 4 bytes');
  if (values.length % components !== 0)
    throw refuse(`cannot share ${values.length} numbers among ${components} components`);
  const most = 256 ** componentBytes - 1;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isInteger(values[i]) || values[i] < 0 || values[i] > most) {
      throw refuse(`takes whole numbers from 0 to ${most} here, not ${values[i]}`);
    }
  }
}

/**
 * The shortest T.45 stream for these values. Splitting a run never pays: a long run costs two bytes more than a short
 * one, and a second run at least two.
 */
export function writeT45(list: T45Values): Uint8Array {
  checkValues(list);
  const { components, componentBytes, values } = list;
  const field = COMPONENT_FIELD[componentBytes];
  const writer = new ByteWriter().u8(components).u8(componentBytes);
  writer.u32(values.length / components);

  for (let start = 0; start < values.length;) {
    const limit = Math.min(values.length, start + LONGEST_RUN * components);
    let end = start + components;
    while (end < limit && values[end] === values[end - components]) end++;
    const length = Math.floor((end - start) / components);
    if (length <= LONGEST_SHORT_RUN) writer.u8(length);
    else writer.u8(0).u16(length);
    for (let i = 0; i < components; i++) writer[field](values[start + i]);
    start += length * components;
  }
  return writer.finish();
}
