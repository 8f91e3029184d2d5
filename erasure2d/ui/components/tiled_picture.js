// A picture, and over it a canvas with stripes on the lost tiles. tiled_picture.py sends the data.
const LIGHT = 0xffff00ff, DARK = 0xff600060; // alpha, blue, green, red
const STRIPES = [LIGHT, LIGHT, LIGHT, LIGHT, LIGHT, DARK, DARK, DARK];

const fromBase64 = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

async function inflate(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

// One entry for each tile, 1 for a hole.
async function unpackMask(text, [rows, columns]) {
  const bytes = await inflate(fromBase64(text)), mask = new Uint8Array(rows * columns);
  for (let tile = 0; tile < mask.length; tile++) mask[tile] = (bytes[tile >> 3] >> (7 - (tile % 8))) & 1;
  return mask;
}

// A pixel of the screen that touches any lost tile is striped.
function drawHoles(canvas, holes, { tiles: [rows, columns], tileSide }) {
  const { width, height } = canvas, pen = canvas.getContext("2d");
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

class TiledPicture extends HTMLElement {
  // The picture and its holes change in one step. A new picture then loads under its own holes.
  async show(data) {
    this.latest = data;
    const holes = data.holes && (await unpackMask(data.holes, data.tiles));
    if (this.latest !== data) return;
    const hasFailed = this.image?.complete && !this.image.naturalWidth;
    if (this.data?.source !== data.source || hasFailed) this.replacePicture(data);
    if (this.data?.tileSide !== data.tileSide) this.heldHoles = null;
    this.image.alt = data.alt;
    Object.assign(this, { data, holes });
    this.draw();
    this.dispatchEvent(new Event("picture-shown", { bubbles: true }));
  }

  replacePicture({ source, size: [height, width] }) {
    this.image = Object.assign(new Image(), { src: source });
    this.canvas = Object.assign(document.createElement("canvas"), { width, height, ariaHidden: "true" });
    this.heldHoles = null;
    this.style.setProperty("--width", width);
    this.style.setProperty("--height", height);
    this.replaceChildren(this.image, this.canvas);
  }

  // Other holes, while a slider is held. With null, the server's are back.
  hold(holes) {
    const before = this.heldHoles;
    this.heldHoles = holes;
    const isSame = holes === before || (holes && before?.every((isHole, tile) => isHole === holes[tile]));
    if (!isSame) this.draw();
  }

  draw() {
    drawHoles(this.canvas, this.heldHoles ?? this.holes, this.data);
  }
}
