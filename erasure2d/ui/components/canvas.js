// Paints strokes over a picture. The text format is described in erasure2d/link/painting.py.
export default function ({ data, parentElement, setTriggerValue }) {
  const canvas = parentElement.querySelector("canvas");
  const pen = canvas.getContext("2d");
  const hex = (value) => value.toString(16).padStart(2, "0");
  const byte = (share) => Math.max(0, Math.min(255, Math.floor(share * 256)));

  // This function runs again on every update, so the stroke in hand is kept on the canvas.
  if (canvas.confirmed !== data.strokes || data.refused) {
    canvas.confirmed = canvas.strokes = data.strokes;
    draw(); // the picture shows the finished strokes from now on
  }

  function draw() {
    canvas.width = canvas.clientWidth;
    canvas.height = canvas.clientHeight;
    if (!canvas.points) return;
    pen.lineWidth = Math.max(2, (2 * data.radius * Math.max(canvas.width, canvas.height)) / 256);
    pen.lineCap = pen.lineJoin = "round";
    pen.strokeStyle = "#f0f";
    for (const [x, y] of [canvas.points[0], ...canvas.points]) {
      pen.lineTo((x * canvas.width) / 256, (y * canvas.height) / 256);
    }
    pen.stroke();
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
    if (event.pointerType === "touch") pen.reset(); // the finger may only be scrolling
  };
  canvas.onpointermove = (event) => canvas.points && event.isPrimary && extend(event, 5);
  canvas.onpointerup = (event) => {
    if (!canvas.points || !event.isPrimary) return;
    extend(event, 1);
    const stroke = hex(data.radius) + canvas.points.flat().map(hex).join("");
    canvas.points = null;
    canvas.strokes = canvas.strokes ? `${canvas.strokes}-${stroke}` : stroke;
    setTriggerValue("strokes", canvas.strokes);
  };
  canvas.onpointercancel = () => {
    canvas.points = null;
    draw();
  };
}
