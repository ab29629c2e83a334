/** The second byte of each marker (T.81 Table B.1). */
export const MARKER = {
  TEM: 0x01,
  SOF0: 0xc0,
  SOF1: 0xc1,
  DHT: 0xc4,
  JPG: 0xc8,
  DAC: 0xcc,
  RST0: 0xd0,
  SOI: 0xd8,
  EOI: 0xd9,
  SOS: 0xda,
  DQT: 0xdb,
  DNL: 0xdc,
  DRI: 0xdd,
  DHP: 0xde,
  EXP: 0xdf,
  APP0: 0xe0,
  APP1: 0xe1,
  APP14: 0xee,
  COM: 0xfe,
} as const;

export const isRestart = (marker: number): boolean => (marker & 0xf8) === MARKER.RST0;
export const isApplication = (marker: number): boolean => (marker & 0xf0) === MARKER.APP0;

export function isStartOfFrame(marker: number): boolean {
  return (marker & 0xf0) === MARKER.SOF0 && marker !== MARKER.DHT && marker !== MARKER.JPG && marker !== MARKER.DAC;
}

export function isHierarchical(marker: number): boolean {
  return marker === MARKER.DHP || marker === MARKER.EXP || (isStartOfFrame(marker) && (marker & 4) !== 0);
}

/** Whether no length and no parameters follow the marker. */
export function standsAlone(marker: number): boolean {
  return marker === MARKER.TEM || marker === MARKER.SOI || marker === MARKER.EOI || isRestart(marker);
}

export function markerName(marker: number): string {
  if (isStartOfFrame(marker)) return `SOF${marker & 15}`;
  if (isRestart(marker)) return `RST${marker & 7}`;
  if (isApplication(marker)) return `APP${marker & 15}`;
  const named = Object.entries(MARKER).find(([, code]) => code === marker);
  return named?.[0] ?? `FF${marker.toString(16).toUpperCase().padStart(2, '0')}`;
}
