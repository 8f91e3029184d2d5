// While a slider is not where the server last saw it, the pictures and the verdict come from its track.
// held.py has the server's side. If Streamlit's sliders are not found, nothing here happens.
import { fetchTrack, keyOf, tracks, wantOnly } from "./fetching.js";
import { setText, showHeld, showSettled } from "./frames.js";
import { holdAt, holdKey } from "./held_keys.js";
import { allPictures } from "./tiled_picture.js";

/**
 * @typedef {object} Scene the one that the server has drawn last
 * @property {string} stamp
 * @property {Record<string, {value: number, track: string[]}>} sliders by their settings
 * @property {string[]} ahead the sliders whose tracks are fetched before anyone reaches for them
 */

const QUIET = 700; // milliseconds without a move, after which tracks are fetched ahead

/** @type {Set<string>} sliders that the visitor has used since the server last agreed with them */
const touched = new Set();
/** @type {string | undefined} the slider under the pointer, or with the focus */
let reachedFor;
let lastScene = "", aheadTimer = 0, frameRequest = 0;

/** @param {string} name */
const inputOf = (name) => /** @type {HTMLInputElement | null} */ (document.querySelector(`.st-key-${name} input[type=range]`));

const sceneText = () => document.querySelector(".held-verdict")?.getAttribute("data-settled") ?? "";

/** @returns {Scene} */
const settledScene = () => JSON.parse(sceneText() || '{"stamp": "", "sliders": {}, "ahead": []}');

/** @param {Event} event */
function sliderAt({ target }) {
  const names = Object.keys(settledScene().sliders);
  return names.find((name) => target instanceof Element && target.closest(`.st-key-${name}`) && inputOf(name));
}

/**
 * @param {Scene} scene
 * @param {string} name
 */
function hasMoved(scene, name) {
  const input = inputOf(name);
  return Boolean(input) && name in scene.sliders && input?.valueAsNumber !== scene.sliders[name].value;
}

/** @param {string | undefined} name */
function fetchTrackOf(name) {
  const slider = name && settledScene().sliders[name];
  if (slider) fetchTrack(slider.track, planFrame);
}

/** @param {string | undefined} name */
function reachFor(name) {
  if (name !== reachedFor) fetchTrackOf(name);
  reachedFor = name;
}

/** @param {Scene} scene */
function meetNewScene(scene) {
  wantOnly(Object.values(scene.sliders).map((slider) => keyOf(slider.track)));
  fetchTrackOf(reachedFor);
  clearTimeout(aheadTimer);
  aheadTimer = setTimeout(() => scene.ahead.forEach(fetchTrackOf), QUIET);
}

function drawFrame() {
  const scene = settledScene();
  if (sceneText() !== lastScene) meetNewScene(scene);
  lastScene = sceneText();
  const moved = [...touched].filter((name) => hasMoved(scene, name));
  const isOnItsWay = allPictures().some(({ data }) => data?.live && data.live.stamp !== scene.stamp);
  if (isOnItsWay && scene.stamp) return;
  // A track holds only while the other sliders are where the server saw them.
  const trackOf = (/** @type {string} */ name) =>
    name in scene.sliders && moved.every((other) => other === name) ? tracks.get(keyOf(scene.sliders[name].track)) : undefined;
  setText(".where-it-breaks", trackOf("loss")?.breaks ?? "");
  if (moved.length) showHeld(trackOf(moved[0]), inputOf(moved[0])?.valueAsNumber ?? 0);
  else showSettled();
}

function planFrame() {
  cancelAnimationFrame(frameRequest);
  frameRequest = requestAnimationFrame(drawFrame);
}

/**
 * Returns the slider's input.
 * @param {string | undefined} name
 */
function touch(name) {
  const scene = settledScene();
  for (const other of touched) if (!hasMoved(scene, other)) touched.delete(other);
  reachFor(name);
  if (!name) return null;
  touched.add(name);
  return inputOf(name);
}

/** @param {KeyboardEvent} event */
function pressKey(event) {
  const input = touch(sliderAt(event));
  if (input) holdKey(input, event);
}

/** @param {Event} event of handles.js, which tells the server itself unless the event is cancelled */
function followHandle(event) {
  const { name, value } = /** @type {CustomEvent<{name: string, value: number}>} */ (event).detail;
  const input = touch(name);
  if (input && holdAt(input, value)) event.preventDefault();
}

addEventListener("pointerdown", (event) => touch(sliderAt(event)), true);
addEventListener("keydown", pressKey, true);
addEventListener("handle-held", followHandle);
addEventListener("focusin", (event) => reachFor(sliderAt(event)), true);
addEventListener("pointerover", (event) => event.buttons || reachFor(sliderAt(event)), true);
addEventListener("picture-shown", planFrame);
new MutationObserver(planFrame).observe(document.body, { subtree: true, childList: true, attributeFilter: ["value", "data-settled"] });
planFrame();
