// The buttons are made once and then updated, so that the keyboard's focus stays where it is.
const KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const STEP = 0.02; // of the way from edge to edge, for each press of a key
const TELL_EVERY = 200; // milliseconds, during a drag
const ECHO = 1000; // milliseconds after a key, in which the server may still answer an earlier one

// The place of a handle of this size, once it has gone a further share of the picture.
const shifted = (place, size, by) => (size < 1 ? Math.max(0, Math.min(1, place + by / (1 - size))) : 0);

export default function ({ data, parentElement, setTriggerValue }) {
  const area = parentElement.querySelector(".area");
  // This function runs again on every update, so the state is kept on the area.
  const state = (area.state ??= { handles: [], drag: null, toldAt: 0, keyAt: -ECHO });
  const isInHand = state.drag || performance.now() - state.keyAt < ECHO;
  state.handles = data.map((handle, index) => {
    const { x, y } = isInHand ? state.handles[index] : handle;
    return { ...handle, width: Math.min(handle.width, 1), height: Math.min(handle.height, 1), x, y };
  });
  while (area.children.length < data.length) area.append(document.createElement("button"));
  const buttons = [...area.children];

  function draw() {
    state.handles.forEach(({ label, x, y, width, height }, index) => {
      const box = { left: x * (1 - width), top: y * (1 - height), width, height };
      for (const [name, share] of Object.entries(box)) buttons[index].style[name] = `${100 * share}%`;
      buttons[index].ariaLabel = `${label}: move it with the arrow keys`;
    });
  }

  function tell() {
    state.toldAt = performance.now();
    setTriggerValue("moved", state.handles.map(({ x, y }) => [x, y]));
  }

  function pointOf(event) {
    const box = area.getBoundingClientRect();
    return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
  }

  function centreAllOn([x, y]) {
    for (const handle of state.handles) {
      handle.x = shifted(0, handle.width, x - handle.width / 2);
      handle.y = shifted(0, handle.height, y - handle.height / 2);
    }
  }

  area.onpointerdown = (event) => {
    if (!event.isPrimary || event.button !== 0) return;
    area.setPointerCapture(event.pointerId);
    const under = parentElement.elementsFromPoint(event.clientX, event.clientY);
    const held = buttons.map((button) => under.includes(button));
    const starts = state.handles.map(({ x, y }) => ({ x, y }));
    state.drag = { from: pointOf(event), held, starts, mayScroll: event.pointerType === "touch" && !held.includes(true) };
  };

  function follow(event) {
    const { from, held, starts } = state.drag, [x, y] = pointOf(event);
    if (!held.includes(true)) centreAllOn([x, y]);
    state.handles.forEach((handle, index) => {
      if (!held[index]) return;
      handle.x = shifted(starts[index].x, handle.width, x - from[0]);
      handle.y = shifted(starts[index].y, handle.height, y - from[1]);
    });
    draw();
  }

  // A handle that is held alone moves its slider, which then draws the frames and tells the server.
  // Returns whether the page has taken that on: see modules/held_sliders.js.
  function moveItsSlider() {
    const held = state.handles.filter((_, index) => state.drag.held[index]);
    const [axis, name] = (held.length === 1 && Object.entries(held[0].sliders)[0]) || [];
    if (!name) return false;
    const detail = { name, value: Math.round(100 * held[0][axis]) };
    return !dispatchEvent(new CustomEvent("handle-held", { detail, cancelable: true }));
  }

  area.onpointermove = (event) => {
    if (!state.drag || state.drag.mayScroll || !event.isPrimary) return;
    follow(event);
    if (!moveItsSlider() && performance.now() - state.toldAt > TELL_EVERY) tell();
  };
  area.onpointerup = (event) => {
    if (!state.drag || !event.isPrimary) return;
    follow(event);
    const isTold = moveItsSlider();
    buttons[Math.max(0, state.drag.held.indexOf(true))].focus({ preventScroll: true }); // so that arrow keys go on
    state.drag = null;
    if (!isTold) tell();
  };
  area.onpointercancel = () => (state.drag = null);
  area.onkeydown = (event) => {
    const handle = state.handles[buttons.indexOf(event.target)], way = KEYS[event.key];
    if (!way) return;
    event.preventDefault();
    handle.x = shifted(handle.x, handle.width, way[0] * STEP * (1 - handle.width));
    handle.y = shifted(handle.y, handle.height, way[1] * STEP * (1 - handle.height));
    state.keyAt = performance.now();
    draw();
    tell();
  };
  draw();
}
