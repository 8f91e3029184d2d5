// The film is drawn over the restored picture by style.css, from an attribute and a property of the page's root.
const ARRIVED = [187, 187, 187], LOST = [255, 0, 255];
const root = document.documentElement;

function cover(caption, address) {
  root.toggleAttribute("data-film", Boolean(caption));
  root.style.setProperty("--film-caption", JSON.stringify(caption ?? ""));
  root.style.setProperty("--film-picture", address ? `url("${new URL(address, location.href)}")` : "none");
}

function drawPackets(canvas, ninthsLost) {
  canvas.width = ninthsLost.length;
  const pen = canvas.getContext("2d");
  [...ninthsLost].forEach((ninths, cell) => {
    pen.fillStyle = `rgb(${ARRIVED.map((value, channel) => value + ((LOST[channel] - value) * ninths) / 9)})`;
    pen.fillRect(cell, 0, 1, 1);
  });
}

export default function ({ data, parentElement, setTriggerValue }) {
  const slider = parentElement.querySelector("input");
  // This function runs again on every update, so the state is kept on the slider.
  const state = (slider.state ??= {});
  if (state.identity !== data.identity) {
    Object.assign(state, { identity: data.identity, frame: data.last, playing: false, hasAsked: false });
    drawPackets(parentElement.querySelector("canvas"), data.ninthsLost);
  }
  state.loaded = data.reel?.addresses.map((src) => Object.assign(new Image(), { src })); // so that none flickers

  function askForTheReel() {
    if (state.hasAsked) return;
    state.hasAsked = true;
    setTriggerValue("wanted", true);
  }

  function draw(frame) {
    const { reel } = data;
    slider.parentElement.style.setProperty("--sent", `${(100 * frame) / data.last}%`);
    slider.ariaValueText = reel?.captions[frame] ?? null;
    if (frame === data.last) {
      cover();
    } else if (reel) {
      cover(reel.captions[frame], reel.addresses.findLast((_, index) => reel.starts[index] <= frame));
    } else {
      cover("Getting it ready…");
      askForTheReel();
    }
  }

  const run = playback(parentElement, state, data, draw, Boolean(data.reel)); // of playback.js
  run();
  return () => cover();
}
