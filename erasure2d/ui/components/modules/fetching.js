// Fetches tracks from their route, and keeps the latest.
import { Track } from "./track.js";

const MOST_KEPT = 12;

/** @type {Map<string, Track>} by their keys, the oldest first */
export const tracks = new Map();
/** @type {Map<string, AbortController>} */
const underWay = new Map();

/** @param {string[]} addresses of a track's files. The last is its own. */
export const keyOf = (addresses) => addresses[addresses.length - 1];

/**
 * The browser's cache has any file that it has fetched before.
 * @param {string} address
 * @param {AbortSignal} signal
 */
async function fetchFile(address, signal) {
  const answer = await fetch(address, { signal });
  if (!answer.ok) throw new Error(answer.statusText);
  return answer.arrayBuffer();
}

/**
 * A track that cannot be had costs only its frames, so that is no error.
 * @param {string[]} addresses
 * @param {() => void} onArrival
 */
export async function fetchTrack(addresses, onArrival) {
  const key = keyOf(addresses);
  if (tracks.has(key) || underWay.has(key)) return;
  const controller = new AbortController();
  underWay.set(key, controller);
  const track = await Promise.all(addresses.map((each) => fetchFile(each, controller.signal)))
    .then(Track.read)
    .catch(() => null);
  if (underWay.get(key) === controller) underWay.delete(key);
  if (!track) return;
  tracks.set(key, track);
  onArrival();
}

/**
 * Hangs up on all other tracks, so that the server stops working on them.
 * @param {string[]} keys
 */
export function wantOnly(keys) {
  for (const [key, controller] of underWay) {
    if (keys.includes(key)) continue;
    controller.abort();
    underWay.delete(key);
  }
  for (const key of tracks.keys()) {
    if (tracks.size > MOST_KEPT && !keys.includes(key)) tracks.delete(key);
  }
}
