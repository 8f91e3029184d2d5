// Draws one value of a track over the pictures, the verdict and the figures, or takes that away again.
import { allPictures } from "./tiled_picture.js";

const root = document.documentElement;
const FIGURES = /** @type {const} */ (["share", "arrived", "holes"]);

/**
 * @param {string} selector
 * @param {string} text
 */
export function setText(selector, text) {
  const element = document.querySelector(selector);
  if (!element || element.textContent === text) return;
  // A new node would have the browser check the page's :has() rules again.
  if (element.firstChild) element.firstChild.nodeValue = text;
  else element.textContent = text;
}

/** @param {string} verdict whose first sentence is its headline */
function showVerdict(verdict) {
  const place = document.querySelector(".held-verdict"), [headline] = verdict.split(/(?<=\.) /);
  if (!place?.querySelector("strong")) place?.replaceChildren(document.createElement("strong"), document.createElement("span"));
  setText(".held-verdict strong", headline);
  setText(".held-verdict span", verdict.slice(headline.length));
}

/**
 * Without a track, all is dimmed.
 * @param {import("./track.js").Track | undefined} track
 * @param {number} value
 */
export function showHeld(track, value) {
  const step = track?.steps[value];
  const outcome = step?.outcome ?? "unknown";
  if (root.dataset.held !== outcome) root.dataset.held = outcome; // which restyles every element
  const bar = document.querySelector(".gauge .bar");
  if (bar instanceof HTMLElement) bar.style.setProperty("--held-share", step?.share.match(/[\d.]+%/)?.[0] ?? "0");
  showVerdict(step?.verdict ?? "Let go to see the result.");
  for (const name of FIGURES) setText(`.held-${name}`, step?.[name] ?? "…");
  for (const picture of allPictures()) {
    if (!picture.data?.live) continue;
    const holes = track?.holesAt(picture.data.live.name ?? "", value) ?? null;
    picture.hold(holes);
    picture.toggleAttribute("data-dimmed", !holes);
  }
}

export function showSettled() {
  delete root.dataset.held;
  setText(".held-verdict strong", "");
  setText(".held-verdict span", "");
  for (const name of FIGURES) setText(`.held-${name}`, "");
  for (const picture of allPictures()) {
    picture.hold(null);
    picture.removeAttribute("data-dimmed");
  }
}
