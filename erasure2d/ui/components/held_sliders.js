// While a slider is not where the server last saw it, the pictures and the verdict come from its track.
// erasure2d/ui/live has the server's side. If Streamlit's sliders are not found, nothing here happens.
const QUIET = 700; // milliseconds without a move, after which tracks are fetched ahead
const FIRST_RETRY = 100, LAST_RETRY = 5000; // milliseconds, while the server is still working on a track
const MOST_TRACKS = 12;
const root = document.documentElement;

const tracks = new Map(); // by their names
const touched = new Set(); // sliders that the visitor has used since the server last agreed with them
let reachedFor = null; // the slider under the pointer, or with the focus
let draws = {}; // the address of the latest ones, and the promise of their bytes
let askServer = null, requestTimer = null, retry = FIRST_RETRY, isAwaited = false, lastStamp = null;

const inputOf = (name) => document.querySelector(`.st-key-${name} input[type=range]`);
const pictures = () => [...document.querySelectorAll("tiled-picture")].filter((picture) => picture.data?.live);

// The scene that the server has drawn last: its stamp, and each slider's value and the name of its track.
function settledScene() {
  const text = document.querySelector(".held-verdict")?.dataset.settled;
  return text && JSON.parse(text);
}

function sliderAt(target) {
  const names = Object.keys(settledScene()?.sliders ?? {});
  return names.find((name) => target.closest?.(`.st-key-${name}`) && inputOf(name)) ?? null;
}

// Fetching tracks

const lacks = (scene, name) => scene?.sliders[name] && inputOf(name) && !tracks.has(scene.sliders[name].track);

function planRequest(delay) {
  clearTimeout(requestTimer);
  requestTimer = setTimeout(request, delay);
}

function request() {
  const scene = settledScene();
  isAwaited = false;
  if (!scene || !askServer) return;
  const names = lacks(scene, reachedFor) ? [reachedFor] : scene.ahead.filter((name) => lacks(scene, name));
  if (!names.length || retry > LAST_RETRY) return;
  if (app.dataset.testConnectionState === "CONNECTED" && app.dataset.testScriptState === "notRunning") {
    isAwaited = true;
    askServer(names);
  }
  planRequest(isAwaited ? LAST_RETRY : FIRST_RETRY); // an answer brings that forward
}

function reachFor(name) {
  const isNew = name !== reachedFor;
  reachedFor = name;
  if (!isNew || !lacks(settledScene(), name)) return;
  retry = FIRST_RETRY;
  if (!isAwaited) planRequest(0);
}

async function takeTrack(name, { text, draws: address }) {
  const track = JSON.parse(new TextDecoder().decode(await inflate(fromBase64(text))));
  if (address && draws.address !== address) {
    draws = { address, bytes: fetch(address).then(async (answer) => inflate(await answer.arrayBuffer())) };
  }
  track.draws = address && (await draws.bytes);
  track.lostAnyway = await unpackMask(track.lostAnyway, track.tiles);
  tracks.set(name, track);
  if (tracks.size > MOST_TRACKS) tracks.delete(tracks.keys().next().value);
}

async function takeAnswer(answer) {
  clearTimeout(requestTimer);
  const taken = await Promise.allSettled(Object.entries(answer.tracks).map((entry) => takeTrack(...entry)));
  if (taken.some(({ status }) => status === "rejected")) draws = {};
  isAwaited = false;
  planRequest(retry);
  retry *= 1.3;
  planFrame();
}

window.heldSliders = {
  connect(answer, ask) {
    askServer = ask;
    if (answer) takeAnswer(answer);
    else if (!isAwaited) planRequest(QUIET);
    return () => askServer === ask && (askServer = null);
  },
};

// Drawing

function damageAt({ tiles: [, columns], lostAnyway, draws, bands }, value) {
  if (draws) return lostAnyway.map((isLost, tile) => isLost || draws[tile] <= value);
  const holes = lostAnyway.slice(), [top, bottom, left, right] = bands[value];
  for (let row = top; row < bottom; row++) holes.fill(1, row * columns + left, row * columns + Math.min(right, columns));
  return holes;
}

// What the track has for each kind of picture. It is kept, so that a picture is drawn once for each value.
function holesAt(track, value) {
  if (track.value !== value) {
    const damaged = damageAt(track, value), { missingFrom } = track;
    const isMissing = (isLost, tile) => (missingFrom[tile] < 0 ? isLost : missingFrom[tile] <= value);
    const result = missingFrom && damaged.map(isMissing);
    Object.assign(track, { value, holes: { damaged, result } });
  }
  return track.holes;
}

function setText(selector, text) {
  const element = document.querySelector(selector);
  if (!element || element.textContent === text) return;
  // A new node would have the browser check the page's :has() rules again.
  if (element.firstChild) element.firstChild.data = text;
  else element.textContent = text;
}

function showHeld(track, value) {
  const step = track?.steps[value];
  const outcome = step?.outcome ?? "unknown";
  if (root.dataset.held !== outcome) root.dataset.held = outcome; // which restyles every element
  document.querySelector(".gauge .bar")?.style.setProperty("--held-share", step?.at ?? "0");
  setText(".held-verdict", step?.verdict ?? "Let go to see the result.");
  setText(".held-share", `${step?.share ?? "…"} lost`);
  for (const picture of pictures()) {
    const holes = track && holesAt(track, value)[picture.data.live.kind];
    picture.hold(holes ?? null);
    picture.toggleAttribute("data-dimmed", !holes);
  }
}

function showSettled() {
  delete root.dataset.held;
  setText(".held-verdict", "");
  setText(".held-share", "");
  for (const picture of document.querySelectorAll("tiled-picture")) {
    if (picture.heldHoles) picture.hold(null);
    picture.removeAttribute("data-dimmed");
  }
}

const hasMoved = (scene, name) => scene?.sliders[name] && inputOf(name)?.valueAsNumber !== scene.sliders[name].value;

function drawFrame() {
  const scene = settledScene();
  if (!scene) return showSettled();
  if (pictures().some((picture) => picture.data.live.stamp !== scene.stamp)) return; // the rest is on its way
  if (scene.stamp !== lastStamp) {
    lastStamp = scene.stamp;
    retry = FIRST_RETRY;
    planRequest(lacks(scene, reachedFor) ? 0 : QUIET);
  }
  const moved = [...touched].filter((name) => inputOf(name) && hasMoved(scene, name));
  // A track holds only while the other sliders are where the server saw them.
  const trackOf = (name) => moved.every((other) => other === name) && tracks.get(scene.sliders[name]?.track);
  setText(".where-it-breaks", trackOf("loss")?.breaks ?? "");
  if (moved.length) showHeld(trackOf(moved[0]) || undefined, inputOf(moved[0]).valueAsNumber);
  else showSettled();
}

let frameRequest = null;
function planFrame() {
  cancelAnimationFrame(frameRequest);
  frameRequest = requestAnimationFrame(drawFrame);
}

// Watching

function touch(event) {
  const name = sliderAt(event.target), scene = settledScene();
  for (const other of touched) if (!hasMoved(scene, other)) touched.delete(other);
  reachFor(name);
  if (!name) return;
  touched.add(name);
  if (event.type === "keydown") holdKey(event);
}

addEventListener("pointerdown", touch, true);
addEventListener("keydown", touch, true);
addEventListener("focusin", (event) => reachFor(sliderAt(event.target)), true);
addEventListener("pointerover", (event) => event.buttons || reachFor(sliderAt(event.target)), true);
addEventListener("picture-shown", planFrame);
new MutationObserver(planFrame).observe(app, { subtree: true, childList: true, attributeFilter: ["value"] });
