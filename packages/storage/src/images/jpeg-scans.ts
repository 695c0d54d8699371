const START_OF_SCAN = 0xda;
const END_OF_IMAGE = 0xd9;

/** Counts a JPEG's scans. Each may be a few bytes long, and has the decoder pass over all pixels. */
export function countScans(bytes: Uint8Array): number {
  let scans = 0;
  for (let at = 0; at < bytes.length - 3; at++) {
    if (bytes[at] !== 0xff) continue;
    const marker = bytes[at + 1]!;
    // What follows may be a phone's depth map or film.
    if (marker === END_OF_IMAGE) break;
    if (marker === START_OF_SCAN) scans++;
    const hasLength = marker >= 0xc0 && marker < 0xff && (marker < 0xd0 || marker > 0xd8);
    if (hasLength) at += 1 + bytes[at + 2]! * 256 + bytes[at + 3]!;
  }
  return scans;
}
