// Lies over a picture. It lights some tiles, and a click, a tap or an arrow key picks one. tile_picker.py sends the data.

/** @typedef {[number, number]} Tile its row and column */
/** @typedef {{tiles: Tile, extent: [number, number], picked: Tile, lit: Tile[]}} Data `extent` is in tiles, too */

/** @type {Record<string, Tile>} */
const KEYS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
/** @type {WeakMap<Element, Tile>} a pick that the server has yet to show */
const wishes = new WeakMap();

/** @param {Tile} tile */
const square = ([row, column]) => `M${column} ${row}h1v1h-1z`;

/** @param {{data: Data, parentElement: ParentNode, setStateValue: (name: string, value: Tile) => void}} component */
export default function update({ data, parentElement, setStateValue }) {
  const button = /** @type {HTMLButtonElement} */ (parentElement.querySelector("button"));
  const [height, width] = data.extent;
  if (String(wishes.get(button)) === String(data.picked)) wishes.delete(button);
  const picked = () => wishes.get(button) ?? data.picked;

  function draw() {
    const [row, column] = picked();
    button.querySelector("svg")?.setAttribute("viewBox", `0 0 ${width} ${height}`);
    button.querySelector(".lit")?.setAttribute("d", wishes.has(button) ? "" : data.lit.map(square).join(""));
    for (const ring of button.querySelectorAll(".picked")) ring.setAttribute("d", square([row, column]));
    button.setAttribute("aria-label", `The tile in row ${row}, column ${column}. Pick another with the arrow keys.`);
  }

  /** @param {number[]} place which may lie past the picture's edge */
  function pick(place) {
    const [row, column] = place.map((line, axis) => Math.max(0, Math.min(data.tiles[axis] - 1, Math.floor(line))));
    if (String([row, column]) === String(picked())) return;
    wishes.set(button, [row, column]);
    setStateValue("tile", [row, column]);
    draw();
  }

  button.onclick = (event) => {
    if (!event.detail) return; // Enter and Space point at no tile
    const box = button.getBoundingClientRect();
    button.focus({ preventScroll: true }); // which Safari would not do
    pick([((event.clientY - box.top) / box.height) * height, ((event.clientX - box.left) / box.width) * width]);
  };
  button.onkeydown = (event) => {
    const way = KEYS[event.key];
    if (!way) return;
    event.preventDefault();
    pick(picked().map((line, axis) => line + way[axis]));
  };
  draw();
}
