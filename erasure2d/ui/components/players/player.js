// Draws any frame from the arrays that player.py sends once.
const HOLE = 1, BLANK = 2; // what covers a tile
const LARGEST = 800; // pixels a side

const unpack = (text) => text && new Int32Array(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(name);
const count = (number) => number.toLocaleString("en");

function newCanvas(width, height) {
  return Object.assign(document.createElement("canvas"), { width, height });
}

function stripes(pen) {
  const tile = newCanvas(8, 8), own = tile.getContext("2d");
  for (let y = 0; y < 8; y++) for (let x = 0; x < 8; x++) {
    own.fillStyle = colour((x + y) % 8 >= 5 ? "--lost-dark" : "--lost");
    own.fillRect(x, y, 1, 1);
  }
  return pen.createPattern(tile, "repeat");
}

// Returns the panel's element, and the function that draws a frame of it.
function newPanel(panel, picture) {
  const [rows, columns] = panel.grid, [height, width] = panel.extent;
  const opens = unpack(panel.opens), closes = unpack(panel.closes), colours = unpack(panel.colours);
  const zoom = Math.max(1, Math.floor(512 / Math.max(rows, columns))) * Math.min(1, LARGEST / Math.max(rows, columns));
  const canvas = colours
    ? newCanvas(Math.ceil(columns * zoom), Math.ceil(rows * zoom))
    : newCanvas(picture.naturalWidth, picture.naturalHeight);
  canvas.role = "img";
  canvas.ariaLabel = panel.title;
  const element = document.createElement("figure"), status = document.createElement("p");
  element.append(Object.assign(document.createElement("figcaption"), { textContent: panel.title }), canvas, status);

  // Where tiles are smaller than pixels, several share one entry of the mask, and a hole in any of them shows.
  const stride = Math.ceil(Math.max(width / canvas.width, height / canvas.height));
  const mask = newCanvas(Math.ceil(columns / stride), Math.ceil(rows / stride));
  const image = new ImageData(mask.width, mask.height), entries = new Uint32Array(image.data.buffer);
  const covers = new Uint8Array(entries.length), pen = canvas.getContext("2d"), pattern = stripes(pen);
  const entryOf = (tile) => Math.floor(tile / columns / stride) * mask.width + Math.floor((tile % columns) / stride);
  pen.imageSmoothingEnabled = false;

  function paint(colourOf, operation) {
    for (let entry = 0; entry < entries.length; entry++) entries[entry] = colourOf(entry);
    mask.getContext("2d").putImageData(image, 0, 0);
    pen.globalCompositeOperation = operation;
    const across = (stride * canvas.width) / width, down = (stride * canvas.height) / height;
    pen.drawImage(mask, 0, 0, mask.width * across, mask.height * down);
  }

  function draw(frame) {
    let holes = 0, repaired = 0;
    covers.fill(0);
    for (let tile = 0; tile < closes.length; tile++) {
      const isSent = !opens || frame >= opens[tile];
      if (frame < closes[tile]) covers[entryOf(tile)] |= isSent ? HOLE : BLANK;
      if (isSent && frame < closes[tile]) holes++;
      else if (opens && isSent && closes[tile] > opens[tile]) repaired++;
    }
    if (colours) {
      const tileOf = (entry) => Math.floor(entry / mask.width) * stride * columns + (entry % mask.width) * stride;
      paint((entry) => (covers[entry] ? 0 : 0xff000000 | colours[tileOf(entry)]), "copy");
      pen.globalCompositeOperation = "destination-over";
      pen.fillStyle = colour("--lost");
      pen.fillRect(0, 0, canvas.width, canvas.height);
    } else {
      paint((entry) => (covers[entry] & HOLE ? 0xff000000 : 0), "copy");
      pen.globalCompositeOperation = "source-in";
      pen.fillStyle = pattern;
      pen.fillRect(0, 0, canvas.width, canvas.height);
      paint((entry) => (covers[entry] === BLANK ? 0xffbbbbbb : 0), "destination-over");
      pen.drawImage(picture, 0, 0);
    }
    if (panel.counts) status.textContent = `${count(holes)} ${holes === 1 ? "hole" : "holes"} open, ${count(repaired)} closed`;
  }
  return { element, draw };
}

export default function ({ data, parentElement }) {
  const button = parentElement.querySelector("button"), slider = parentElement.querySelector("input");
  // This function runs again on every update, so the player's state is kept on the slider.
  const state = (slider.state ??= { panels: [] });
  if (state.identity !== data.identity) {
    const moves = data.autoplay && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    Object.assign(state, { identity: data.identity, frame: 0, playing: moves && data.last > 0 });
  }
  slider.ariaLabel = data.unit;
  button.disabled = slider.disabled = !data.last;

  function draw(frame) {
    const caption = data.captions[frame] ?? `${data.unit} ${count(frame)} of ${count(data.last)}`;
    parentElement.querySelector(".caption").textContent = slider.ariaValueText = caption;
    for (const panel of state.panels) panel.draw(frame);
  }

  const run = playback(parentElement, state, data, draw); // of playback.js
  const picture = (state.picture = new Image());
  picture.onload = async () => {
    await customElements.whenDefined("tiled-picture"); // Its module declares the colours of what is lost.
    if (state.picture !== picture) return;
    state.panels = data.panels.map((panel) => newPanel(panel, picture));
    const row = parentElement.querySelector(".panels");
    row.classList.toggle("stacked", data.stacked);
    row.replaceChildren(...state.panels.map((panel) => panel.element));
    run();
  };
  picture.src = data.picture;
}
