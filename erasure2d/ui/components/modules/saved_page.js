// The script of a saved web page: see erasure2d/ui/views/repair/web_page.py.
import { fromBase64 } from "./bytes.js";
import { setText, showHeld } from "./frames.js";
import { allPictures } from "./tiled_picture.js";
import { Track } from "./track.js";

/** @type {{picture: import("./tiled_picture.js").PictureData, track: string[]}} */
const scene = JSON.parse(document.querySelector("#scene")?.textContent ?? "");
const slider = /** @type {HTMLInputElement} */ (document.querySelector("input"));
const track = await Track.read(scene.track.map(fromBase64));

for (const picture of allPictures()) {
  const { name } = picture.dataset, alt = picture.parentElement?.textContent ?? "";
  await picture.show({ ...scene.picture, alt, holes: null, live: name ? { name, stamp: "" } : null });
}

// The gauge shows the share of packets that is lost. Its mark stands at the last share before the picture breaks.
const lastWhole = track.steps[track.steps.findIndex(({ outcome }) => outcome !== "whole") - 1];
const mark = /** @type {HTMLElement} */ (document.querySelector(".gauge i"));
mark.hidden = !lastWhole;
mark.style.setProperty("--at", lastWhole?.share.match(/[\d.]+%/)?.[0] ?? "0");

function follow() {
  showHeld(track, slider.valueAsNumber);
  setText("output", `${slider.value}%`);
}

slider.addEventListener("input", follow);
setText(".where-it-breaks", track.breaks);
follow();
