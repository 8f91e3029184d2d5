// The buttons are made once for each shape and then updated, so that the keyboard's focus stays where it is.
const STATES = { "": "received", erased: "erased", now: "restored now", earlier: "restored", twin: "ambiguous", unsent: "not sent" };
const LONGEST_WISH = 5000; // milliseconds, after which a click that the server has not taken is given up

function build(table, [rows, columns, n], areTaps) {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const heading = (direction, text, line) => make("th", { id: `${direction}-${line}`, textContent: areTaps ? line : `${text} = ${line}` });
  table.replaceChildren();
  table.insertRow().append(make("td"), ...Array.from({ length: columns }, (_, j) => heading("column", "j", j)));
  for (let i = 0; i < rows; i++) {
    const row = table.insertRow();
    row.append(heading("row", "i", i));
    for (let j = 0; j < columns; j++) {
      row.insertCell().append(...Array.from({ length: n }, () => make("button", { type: "button", tabIndex: -1 })));
    }
  }
  table.querySelector("button").tabIndex = 0; // Tab stops at one button, and the arrow keys lead to the others
}

export default function ({ data, parentElement, setTriggerValue }) {
  const table = parentElement.querySelector("table"), [rows, columns, n] = data.shape;
  if (table.shape !== String(data.shape)) build(table, data.shape, data.areTaps);
  if (table.pattern !== data.pattern) table.wishes = new Map(); // the clicks that the server has yet to show
  Object.assign(table, { shape: String(data.shape), pattern: data.pattern });
  table.className = data.areTaps ? "taps" : "";
  table.style.setProperty("--characters", data.characters);
  table.style.setProperty("--lines", Math.max(rows, columns));
  const buttons = [...table.querySelectorAll("button")], { wishes } = table;
  const placeOf = (number) => [Math.floor(number / n / columns), Math.floor(number / n) % columns, number % n];
  const isErased = (number) => wishes.get(number)?.isErased ?? data.states[number] !== "";

  function draw(number) {
    const state = wishes.has(number) ? (isErased(number) ? "erased" : "") : data.states[number];
    const text = wishes.has(number) ? (state ? "*" : "…") : data.texts[number], [i, j, component] = placeOf(number);
    Object.assign(buttons[number], { className: state, textContent: text });
    buttons[number].ariaLabel = `Row ${i}, column ${j}, symbol ${component}: ${text}, ${STATES[state]}`;
    if (data.areTaps) Object.assign(buttons[number], { textContent: "", ariaLabel: `Tap ${i} up, ${j} left`, ariaPressed: state !== "" });
  }

  function focus(number) {
    table.querySelector("[tabindex='0']").tabIndex = -1;
    buttons[number].tabIndex = 0;
    buttons[number].focus();
  }

  table.onclick = (event) => {
    const number = buttons.indexOf(event.target);
    if (number < 0 || data.states[number] === "unsent") return;
    const wish = { isErased: !isErased(number), at: performance.now() }, first = number - (number % n);
    for (const each of event.shiftKey ? Array.from({ length: n }, (_, c) => first + c) : [number]) {
      if (data.states[each] === "unsent") continue;
      wishes.set(each, wish);
      draw(each);
    }
    focus(number);
    // Streamlit keeps only the last of several requests that wait, so each holds all the wishes.
    setTriggerValue("wishes", { pattern: data.pattern, wishes: [...wishes].map(([each, { isErased }]) => [each, isErased]) });
  };
  table.onkeydown = (event) => {
    const way = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
    if (!way) return;
    event.preventDefault();
    const [i, j, component] = placeOf(buttons.indexOf(event.target));
    const line = i * n + component + way[0], column = j + way[1]; // a cell's symbols stand one above the other
    if (line < 0 || line >= rows * n || column < 0 || column >= columns) return;
    focus((Math.floor(line / n) * columns + column) * n + (line % n));
  };

  for (const [number, wish] of wishes) {
    if (wish.isErased === (data.states[number] !== "") || performance.now() - wish.at > LONGEST_WISH) wishes.delete(number);
  }
  buttons.forEach((_, number) => draw(number));
  for (const heading of table.querySelectorAll("th")) heading.className = heading.id === data.active?.join("-") ? "active" : "";
}
