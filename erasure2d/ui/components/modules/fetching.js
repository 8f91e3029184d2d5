// Fetches tracks from their route, and keeps the latest.
import { Track } from "./track.js";

const MOST_KEPT = 12;

/** @type {Map<string, Track>} by their addresses, the oldest first */
export const tracks = new Map();
/** @type {Map<string, AbortController>} */
const underWay = new Map();

/**
 * A track that cannot be had costs only its frames, so that is no error.
 * @param {string} address
 * @param {() => void} onArrival
 */
export async function fetchTrack(address, onArrival) {
  if (tracks.has(address) || underWay.has(address)) return;
  const controller = new AbortController();
  underWay.set(address, controller);
  const track = await fetch(address, { signal: controller.signal })
    .then(async (answer) => (answer.ok ? Track.read(await answer.arrayBuffer()) : null))
    .catch(() => null);
  if (underWay.get(address) === controller) underWay.delete(address);
  if (!track) return;
  tracks.set(address, track);
  onArrival();
}

/**
 * Hangs up on all other tracks, so that the server stops working on them.
 * @param {string[]} addresses
 */
export function wantOnly(addresses) {
  for (const [address, controller] of underWay) {
    if (addresses.includes(address)) continue;
    controller.abort();
    underWay.delete(address);
  }
  for (const address of tracks.keys()) {
    if (tracks.size > MOST_KEPT && !addresses.includes(address)) tracks.delete(address);
  }
}
