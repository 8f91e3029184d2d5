// Streamlit tells the server of every repeat of a held arrow key. Here a key, or a handle on a picture, moves a slider
// without that, and only its release is told, as with a mouse.

/** @type {Record<string, number>} */
const ARROWS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
/** @type {{input: HTMLInputElement, before: number} | null} the slider that has been moved so, and its value before */
let held = null;

/**
 * Returns whether the slider has taken the value.
 * @param {HTMLInputElement} input
 * @param {number} value
 */
function moveQuietly(input, value) {
  // React overrides the input's own setter, and would not see a change that is made through it.
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value")?.set?.call(input, value);
  input.dispatchEvent(new Event("input", { bubbles: true }));
  return input.getAttribute("value") === String(value);
}

/**
 * Returns false for a Streamlit whose sliders differ.
 * @param {HTMLInputElement} input
 * @param {number} value
 */
export function holdAt(input, value) {
  if (held?.input !== input) release();
  const before = input.valueAsNumber;
  if (!moveQuietly(input, Math.max(Number(input.min), Math.min(Number(input.max), value)))) return false;
  held ??= { input, before };
  return true;
}

/**
 * @param {HTMLInputElement} input
 * @param {KeyboardEvent} event
 */
export function holdKey(input, event) {
  const step = ARROWS[event.key];
  if (!step || !event.isTrusted || event.shiftKey || event.altKey || event.ctrlKey || event.metaKey) return;
  if (!holdAt(input, input.valueAsNumber + step)) return;
  event.preventDefault();
  event.stopPropagation();
}

// The last step is made again by a key that Streamlit sees.
function release() {
  if (!held) return;
  const { input, before } = held, value = input.valueAsNumber;
  held = null;
  if (value === before) return;
  const key = value > before ? "ArrowRight" : "ArrowLeft";
  moveQuietly(input, value - ARROWS[key]);
  input.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
}

addEventListener("keyup", release, true);
addEventListener("blur", release, true);
addEventListener("pointerup", release); // after the handle has had its last move
addEventListener("pointercancel", release);
