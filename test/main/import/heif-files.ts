/** Gives the one picture of a HEIC from ImageMagick a further property, which ImageMagick cannot write itself. */
export function withProperty(heic: Buffer, type: string, body: Buffer) {
  const file = Buffer.from(heic);
  const boxAt = (name: string) => heic.indexOf(name) - 4;
  const endOf = (name: string) => boxAt(name) + heic.readUInt32BE(boxAt(name));
  const grow = (at: number, by: number) => file.writeUInt32BE(file.readUInt32BE(at) + by, at);
  const box = Buffer.concat([Buffer.from(`....${type}`), body]);
  box.writeUInt32BE(box.length);

  const place = ++file[boxAt('ipma') + 18];
  grow(boxAt('ipco'), box.length);
  grow(boxAt('ipma'), 1);
  const pixelsOffset = Buffer.alloc(4);
  pixelsOffset.writeUInt32BE(boxAt('mdat') + 8);
  for (const at of [boxAt('meta'), boxAt('iprp'), heic.indexOf(pixelsOffset, boxAt('iloc'))]) grow(at, box.length + 1);
  const [properties, links] = [endOf('ipco'), endOf('ipma')];
  return Buffer.concat([
    file.subarray(0, properties),
    box,
    file.subarray(properties, links),
    Buffer.of(place),
    file.subarray(links),
  ]);
}
