// Play, pause and the slider, for the player and the strip. Frames 0 to `last` take `seconds`.
// `state` holds `frame` and `playing`, and `draw` is given each frame. No time passes unless it `isReady`.
// Returns the function that draws the current frame, and plays on from there.
function playback(parentElement, state, { last, seconds }, draw, isReady = true) {
  const button = parentElement.querySelector("button"), slider = parentElement.querySelector("input");
  slider.max = last;

  function show() {
    const frame = Math.floor(state.frame);
    slider.value = frame;
    button.textContent = state.playing ? "Pause" : "Play";
    draw(frame);
  }

  function run() {
    cancelAnimationFrame(state.request);
    let before;
    const tick = (now) => {
      if (!slider.isConnected) return;
      // A hidden tab gets no ticks, and goes on where it was.
      const passed = Math.min(now - (before ?? now), 250) / 1000;
      state.frame = Math.min(last, state.frame + (passed / seconds) * last);
      state.playing = state.frame < last;
      before = now;
      show();
      if (state.playing) state.request = requestAnimationFrame(tick);
    };
    show();
    if (state.playing && isReady) state.request = requestAnimationFrame(tick);
  }

  button.onclick = () => {
    state.playing = !state.playing;
    if (state.frame >= last) state.frame = 0;
    run();
  };
  slider.oninput = () => {
    Object.assign(state, { frame: slider.valueAsNumber, playing: false });
    run();
  };
  return run;
}
