// A track: a scene's holes and verdict at every value of one slider. erasure2d/ui/scene/tracks.py writes its file.
import { inflate } from "./bytes.js";

/** @typedef {{outcome: string, verdict: string, share: string, arrived: string, holes: string}} Step */
/** @typedef {{layers: [string, number, number][], steps: Step[], breaks: string}} Head */

const NEW_LINE = 10;
// In a picture's first layer: the same value as in the damaged picture's, or as in the track of the random draws.
const AS_DAMAGED = 254, AS_DRAWN = 253;

export class Track {
  /** @type {Map<string, Uint8Array[]>} by picture: the values at which each tile opens, closes, opens and so on */
  #layers = new Map();
  /** @type {Map<string, {value: number, holes: Uint8Array}>} kept, so that a picture is drawn once for each value */
  #latest = new Map();

  /** @param {BlobPart[]} files that of the random draws, if the track has any, and then its own */
  static async read(files) {
    const [own, draws] = await Promise.all(files.map(inflate).reverse());
    return new Track(own, draws && new Track(draws));
  }

  /**
   * @param {Uint8Array} bytes
   * @param {Track} [draws]
   */
  constructor(bytes, draws) {
    let start = bytes.indexOf(NEW_LINE) + 1;
    /** @type {Head} */
    const head = JSON.parse(new TextDecoder().decode(bytes.subarray(0, start)));
    this.steps = head.steps;
    this.breaks = head.breaks;
    for (const [name, count, tiles] of head.layers) {
      const layers = Array.from({ length: count }, () => bytes.subarray(start, (start += tiles)));
      const drawn = (draws && draws.#layers.get(name)?.[0]) ?? [], damaged = this.#layers.get("damaged")?.[0] ?? [];
      layers[0] = layers[0].map((value, tile) => (value === AS_DRAWN ? drawn[tile] : value === AS_DAMAGED ? damaged[tile] : value));
      this.#layers.set(name, layers);
    }
  }

  /**
   * One entry for each tile, 1 for a hole. Null if the track lacks that picture.
   * @param {string} name
   * @param {number} value
   */
  holesAt(name, value) {
    const layers = this.#layers.get(name), latest = this.#latest.get(name);
    if (!layers) return null;
    if (latest?.value === value) return latest.holes;
    const holes = new Uint8Array(layers[0].length);
    for (const layer of layers) {
      for (let tile = 0; tile < holes.length; tile++) if (layer[tile] <= value) holes[tile] ^= 1;
    }
    this.#latest.set(name, { value, holes });
    return holes;
  }
}
