// Draws build/icon.png from renderer/icon.svg. electron-builder makes the macOS and Windows icons from it.
import { readFileSync, writeFileSync } from 'node:fs';
import { createCanvas, loadImage } from '@napi-rs/canvas';

const SIDE = 1024;

const drawing = readFileSync(new URL('../renderer/icon.svg', import.meta.url), 'utf8');
// Without a size of its own it would be drawn small, and enlarged.
const image = await loadImage(Buffer.from(drawing.replace('<svg ', `<svg width="${SIDE}" height="${SIDE}" `)));
const canvas = createCanvas(SIDE, SIDE);
canvas.getContext('2d').drawImage(image, 0, 0);
writeFileSync(new URL('icon.png', import.meta.url), await canvas.encode('png'));
