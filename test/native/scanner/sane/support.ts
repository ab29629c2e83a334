import type { ScanCall, Scanner, ScanRequest } from '../../../../native/scanner/scanner.ts';

export const SMALL: ScanRequest = { source: 'flatbed', mode: 'colour', dpi: 100, area: { width: 25.4, height: 50.8 } };

/** The images that came, and the fault that followed them, if any. */
export async function scanAll(scanner: Scanner, request: Partial<ScanRequest> = {}, call?: ScanCall) {
  const images = [];
  try {
    for await (const image of scanner.scan({ ...SMALL, ...request }, call)) images.push(image);
    return { images, fault: undefined, message: undefined };
  } catch (error) {
    return { images, fault: error.fault, message: error.message };
  }
}
