// A picture, and over it a canvas with stripes on the lost tiles. tiled_picture.py sends the data.
import { fromBase64, inflate } from "./bytes.js";

/**
 * @typedef {object} PictureData
 * @property {string} alt
 * @property {string} source
 * @property {[number, number]} size its height and width
 * @property {[number, number]} tiles their rows and columns
 * @property {number} tileSide
 * @property {string | null} holes eight tiles to a byte, deflated, in base64
 * @property {{name: string | null, stamp: string} | null} live how it follows a held slider
 */

/**
 * Gives the page's styles and scripts a colour under that name, and returns it as a pixel of a canvas.
 * @param {string} name
 * @param {number[]} rgb
 */
function declareColour(name, rgb) {
  document.documentElement.style.setProperty(name, `rgb(${rgb})`);
  return new Uint32Array(Uint8Array.of(...rgb, 255).buffer)[0];
}

// erasure2d/pictures/screen.py has the same two for Python.
const LIGHT = declareColour("--lost", [255, 0, 255]), DARK = declareColour("--lost-dark", [96, 0, 96]);
const STRIPES = [LIGHT, LIGHT, LIGHT, LIGHT, LIGHT, DARK, DARK, DARK];

/**
 * One entry for each tile, 1 for a hole.
 * @param {PictureData} data
 */
async function unpackHoles({ holes, tiles: [rows, columns] }) {
  if (!holes) return null;
  const bytes = await inflate(fromBase64(holes)), mask = new Uint8Array(rows * columns);
  for (let tile = 0; tile < mask.length; tile++) mask[tile] = (bytes[tile >> 3] >> (7 - (tile % 8))) & 1;
  return mask;
}

/**
 * A pixel of the screen that touches any lost tile is striped.
 * @param {HTMLCanvasElement} canvas
 * @param {Uint8Array | null} holes
 * @param {PictureData} data
 */
function drawHoles(canvas, holes, { tiles: [rows, columns], tileSide }) {
  const { width, height } = canvas, pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  if (!holes) return pen.clearRect(0, 0, width, height);
  const image = pen.createImageData(width, height), pixels = new Uint32Array(image.data.buffer);
  for (let row = 0; row < rows; row++) {
    const top = Math.floor(row * tileSide), bottom = Math.min(height, Math.ceil((row + 1) * tileSide));
    for (let column = 0; column < columns; column++) {
      if (!holes[row * columns + column]) continue;
      const left = Math.floor(column * tileSide), right = Math.min(width, Math.ceil((column + 1) * tileSide));
      for (let y = top; y < bottom; y++) {
        for (let x = left; x < right; x++) pixels[y * width + x] = STRIPES[(x + y) % 8];
      }
    }
  }
  pen.putImageData(image, 0, 0);
}

export class TiledPicture extends HTMLElement {
  image = new Image();
  canvas = document.createElement("canvas");
  /** @type {PictureData | null} what is shown */
  data = null;
  /** @type {PictureData | null} what is being unpacked */
  latest = null;
  /** @type {Uint8Array | null} */
  holes = null;
  /** @type {Uint8Array | null} */
  heldHoles = null;

  /**
   * The picture and its holes change in one step. A new picture then loads under its own holes.
   * @param {PictureData} data
   */
  async show(data) {
    this.latest = data;
    const holes = await unpackHoles(data);
    if (this.latest !== data) return;
    const hasFailed = this.image.complete && !this.image.naturalWidth;
    if (this.data?.source !== data.source || hasFailed) this.replacePicture(data);
    if (this.data?.tileSide !== data.tileSide) this.heldHoles = null;
    this.image.alt = data.alt;
    this.data = data;
    this.holes = holes;
    this.draw();
    this.dispatchEvent(new Event("picture-shown", { bubbles: true }));
  }

  /** @param {PictureData} data */
  replacePicture({ source, size: [height, width] }) {
    this.image = Object.assign(new Image(), { src: source });
    this.canvas = Object.assign(document.createElement("canvas"), { width, height, ariaHidden: "true" });
    this.heldHoles = null;
    this.style.setProperty("--width", String(width));
    this.style.setProperty("--height", String(height));
    this.replaceChildren(this.image, this.canvas);
  }

  /**
   * Other holes, while a slider is held. With null, the server's are back.
   * @param {Uint8Array | null} holes
   */
  hold(holes) {
    const before = this.heldHoles;
    this.heldHoles = holes;
    const isSame = holes === before || (holes && before?.every((isHole, tile) => isHole === holes[tile]));
    if (!isSame) this.draw();
  }

  draw() {
    if (this.data) drawHoles(this.canvas, this.heldHoles ?? this.holes, this.data);
  }
}

export const allPictures = () =>
  [...document.querySelectorAll("tiled-picture, packet-plane")].filter((each) => each instanceof TiledPicture);

customElements.define("packet-plane", class extends TiledPicture {}); // Its tiles are the repair packets.
customElements.define("tiled-picture", TiledPicture);
