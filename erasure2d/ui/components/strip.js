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
  const button = parentElement.querySelector("button"), slider = parentElement.querySelector("input");
  // This function runs again on every update, so the state is kept on the slider.
  const state = (slider.state ??= {});
  if (state.identity !== data.identity) {
    Object.assign(state, { identity: data.identity, frame: data.last, playing: false, hasAsked: false });
    drawPackets(parentElement.querySelector("canvas"), data.ninthsLost);
  }
  slider.max = data.last;
  state.loaded = data.reel?.addresses.map((src) => Object.assign(new Image(), { src })); // so that none flickers

  function show() {
    const frame = Math.floor(state.frame), { reel } = data;
    slider.value = frame;
    slider.parentElement.style.setProperty("--sent", `${(100 * frame) / data.last}%`);
    button.textContent = state.playing ? "Pause" : "Play";
    slider.ariaValueText = reel?.captions[frame] ?? null;
    if (frame === data.last) cover();
    else if (!reel) cover("Getting it ready…");
    else cover(reel.captions[frame], reel.addresses.findLast((_, index) => reel.starts[index] <= frame));
  }

  function run() {
    cancelAnimationFrame(state.request);
    let before;
    const tick = (now) => {
      if (!slider.isConnected) return;
      // A hidden tab gets no ticks, and goes on where it was.
      const seconds = Math.min(now - (before ?? now), 250) / 1000;
      state.frame = Math.min(data.last, state.frame + (seconds / data.seconds) * data.last);
      state.playing = state.frame < data.last;
      before = now;
      show();
      if (state.playing) state.request = requestAnimationFrame(tick);
    };
    show();
    if (state.playing && data.reel) state.request = requestAnimationFrame(tick);
    if (state.frame < data.last && !data.reel && !state.hasAsked) {
      state.hasAsked = true;
      setTriggerValue("wanted", true);
    }
  }

  button.onclick = () => {
    state.playing = !state.playing;
    if (state.frame >= data.last) state.frame = 0;
    run();
  };
  slider.oninput = () => {
    Object.assign(state, { frame: slider.valueAsNumber, playing: false });
    run();
  };
  run();
  return () => cover();
}
