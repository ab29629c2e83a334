const HEADER = /^P([456])\s(?:#.*\n)*(\d+) +(\d+)\n(?:(?<!^P4[^]*)(\d+)\n)?/;
const LONGEST_HEADER = 256;

/**
 * scanimage writes its header from what the driver promised. A feeder that finds the sheet's end sends fewer rows,
 * and some drivers pad each row. Gives the picture that really came, or nothing where not one row did.
 */
export function asReceived(file: Buffer): Uint8Array | undefined {
  const header = HEADER.exec(file.toString('latin1', 0, LONGEST_HEADER));
  if (!header) return undefined;
  const [type, width, promised] = header.slice(1, 4).map(Number);
  const maxValue = header.at(4);
  const rowBytes = type === 4 ? Math.ceil(width / 8) : width * (type === 6 ? 3 : 1) * (Number(maxValue) > 255 ? 2 : 1);
  const pixels = file.subarray(header[0].length);
  const isPadded = pixels.length > rowBytes * promised && pixels.length % promised === 0;
  const stride = isPadded ? pixels.length / promised : rowBytes;
  const height = Math.floor(pixels.length / stride);
  if (!(height > 0 && width > 0)) return undefined;
  if (pixels.length === rowBytes * promised) return file;
  const rows = Array.from({ length: height }, (_, y) => pixels.subarray(y * stride, y * stride + rowBytes));
  const depth = maxValue === undefined ? '' : `${maxValue}\n`;
  return Buffer.concat([Buffer.from(`P${type}\n${width} ${height}\n${depth}`), ...rows]);
}
