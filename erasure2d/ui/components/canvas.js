// Paints strokes over a picture. The text format is described in erasure2d/pipeline/painting.py.

// Strokes, Undo and Clear wait here in their order until the server has them. Each holds all the strokes after it.
let unconfirmed = [];
let lastNumber = 0;

export default function ({ data, parentElement, setStateValue }) {
  const canvas = parentElement.querySelector("canvas");
  const pen = canvas.getContext("2d");
  const hex = (value) => value.toString(16).padStart(2, "0");
  const byte = (share) => Math.max(0, Math.min(255, Math.floor(share * 256)));

  function edited(strokes, edit) {
    const [undo, clear] = data.buttons, before = strokes ? strokes.split("-") : [];
    if (edit === clear) return "";
    return (edit === undo ? before.slice(0, -1) : [...before, edit]).join("-");
  }

  function send(edit, points) {
    lastNumber = Math.max(lastNumber + 1, Date.now());
    const strokes = edited(unconfirmed.at(-1)?.strokes ?? data.strokes, edit);
    unconfirmed.push({ number: lastNumber, strokes, points });
    setStateValue("wish", [lastNumber, strokes]);
  }

  function draw() {
    canvas.width = canvas.clientWidth;
    canvas.height = canvas.clientHeight;
    pen.lineWidth = Math.max(2, (2 * data.radius * Math.max(canvas.width, canvas.height)) / 256);
    pen.lineCap = pen.lineJoin = "round";
    pen.strokeStyle = getComputedStyle(canvas).getPropertyValue("--lost");
    for (const points of [...unconfirmed.map((each) => each.points), canvas.points].filter(Boolean)) {
      pen.beginPath();
      for (const [x, y] of [points[0], ...points]) pen.lineTo((x * canvas.width) / 256, (y * canvas.height) / 256);
      pen.stroke();
    }
  }

  function extend(event, leastStep) {
    const box = canvas.getBoundingClientRect();
    const x = byte((event.clientX - box.left) / box.width);
    const y = byte((event.clientY - box.top) / box.height);
    const last = canvas.points.at(-1);
    if (!last || Math.hypot(x - last[0], y - last[1]) >= leastStep) canvas.points.push([x, y]);
    draw();
  }

  canvas.onpointerdown = (event) => {
    if (!event.isPrimary || event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    canvas.points = [];
    extend(event, 0);
    if (event.pointerType === "touch") pen.clearRect(0, 0, canvas.width, canvas.height); // the finger may only be scrolling
  };
  canvas.onpointermove = (event) => canvas.points && event.isPrimary && extend(event, 5);
  canvas.onpointerup = (event) => {
    if (!canvas.points || !event.isPrimary) return;
    extend(event, 1);
    const { points } = canvas;
    canvas.points = null;
    send(hex(data.radius) + points.flat().map(hex).join(""), points);
  };
  canvas.onpointercancel = () => {
    canvas.points = null;
    draw();
  };

  // This function runs again on every update, so the stroke in hand and the listener are kept on the canvas.
  canvas.listener?.abort();
  canvas.listener = new AbortController();
  const pressed = (event) => data.buttons.filter((key) => event.target.closest(`.st-key-${key} button`));
  addEventListener("click", (event) => pressed(event).forEach((key) => send(key)), {
    capture: true,
    signal: canvas.listener.signal,
  });
  unconfirmed = unconfirmed.filter(({ number }) => number > data.confirmed); // the picture shows the others
  draw();
  return () => {
    canvas.listener.abort();
    unconfirmed = [];
  };
}
