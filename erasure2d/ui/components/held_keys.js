// Streamlit tells the server of every repeat of a held arrow key. Here the key moves the slider without that,
// and only its release is told, as with a mouse.
const ARROWS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
let keyed = null; // the input that a held key has moved, and its value before

// Returns whether the slider has taken the value.
function moveQuietly(input, value) {
  // React overrides the input's own setter, and would not see a change that is made through it.
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(input, value);
  input.dispatchEvent(new Event("input", { bubbles: true }));
  return input.getAttribute("value") === String(value);
}

function holdKey(event) {
  const input = event.target, step = ARROWS[event.key];
  if (!step || !event.isTrusted || event.shiftKey || event.altKey || event.ctrlKey || event.metaKey) return;
  const before = input.valueAsNumber, value = Math.max(input.min, Math.min(input.max, before + step));
  if (!moveQuietly(input, value)) return; // a Streamlit whose sliders differ handles the key itself
  keyed ??= { input, before };
  event.preventDefault();
  event.stopPropagation();
}

// The last step is made again by a key that Streamlit sees.
function releaseKey() {
  if (!keyed) return;
  const { input, before } = keyed, value = input.valueAsNumber;
  keyed = null;
  if (value === before) return;
  const key = value > before ? "ArrowRight" : "ArrowLeft";
  moveQuietly(input, value - ARROWS[key]);
  input.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
}

addEventListener("keyup", releaseKey, true);
addEventListener("blur", releaseKey, true);
