// The buttons are made once and then updated, so that the keyboard's focus stays where it is.
const STATES = { picked: "chosen", linked: "in use", lost: "lost" };

function newGrid({ title, rows }, pick) {
  const figure = document.createElement("figure"), cells = document.createElement("section");
  cells.style.gridTemplateColumns = `repeat(${rows[0].length}, 1fr)`;
  figure.style.flex = rows[0].length;
  rows.forEach((row, i) => row.forEach((_, j) => {
    cells.append(Object.assign(document.createElement("button"), { type: "button", onclick: () => pick(i, j) }));
  }));
  figure.append(Object.assign(document.createElement("figcaption"), { textContent: title }), cells);
  return figure;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".grids");
  root.pick = (place) => setTriggerValue("pick", place);
  if (!root.children.length) root.append(...data.map((grid, g) => newGrid(grid, (i, j) => root.pick([g, i, j]))));
  const buttons = root.querySelectorAll("button");
  data.flatMap((grid) => grid.rows.flat()).forEach(({ name, value, grey, state }, index) => {
    const button = buttons[index], shown = state === "lost" ? "?" : value;
    button.className = state;
    button.innerHTML = "<small></small><b></b>";
    button.firstChild.textContent = name;
    button.lastChild.textContent = shown;
    button.ariaLabel = `${name} ${shown}${state ? `, ${STATES[state]}` : ""}`;
    button.style.setProperty("--grey", `rgb(${grey} ${grey} ${grey})`);
    button.style.setProperty("--ink", grey > 117 ? "#000" : "#fff");
  });
}
