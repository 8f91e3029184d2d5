// Checks all the page's scripts and styles against MDN's browser compatibility data, for the oldest browsers that we support.
// It goes by names alone, so it knows only the interfaces listed here.
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";

const { api, css, javascript } = createRequire(import.meta.url)("@mdn/browser-compat-data");
const OLDEST = { safari: 16.4, safari_ios: 16.4, chrome: 110, firefox: 121 }; // as in old_browsers.js and docs/page.md
const INTERFACES = `AbortController AbortSignal Blob CanvasRenderingContext2D CustomElementRegistry Document Element Event
  HTMLCanvasElement HTMLElement HTMLImageElement HTMLInputElement Node PointerEvent ReadableStream Response Selection
  ShadowRoot URL Window`.split(/\s+/);
const BUILT_INS = "Array Map Math Number Object Promise Set String TypedArray Uint8Array".split(" ");
// Our scripts have these names only as an array's filter, an object's values, and a tag in comments.
const HARMLESS = new Set(["CanvasRenderingContext2D.filter", "ReadableStream.values", "css.property"]);

/** The browsers that lack a feature. A prefix will do if `text` has the name with that prefix too. */
function lacking(feature, name, text) {
  const number = (version) => parseFloat(String(version).replace("≤", "")); // NaN for none
  const suffices = (browser) => (entry) =>
    number(entry.version_added) <= OLDEST[browser] &&
    !(number(entry.version_removed) <= OLDEST[browser] || entry.flags || entry.alternative_name) &&
    (!entry.prefix || text.includes(entry.prefix + name));
  return Object.keys(OLDEST).filter((browser) => ![feature.__compat.support[browser] ?? []].flat().some(suffices(browser)));
}

/** Each is a feature's full name, its data, and the pattern of its use. */
const features = [];
function add(group, entries, pattern) {
  for (const [key, feature] of Object.entries(entries)) {
    const name = key.replace(/_static$/, "");
    if (!feature.__compat || !/^[a-zA-Z0-9-]+$/.test(name)) continue;
    features.push([group, name, feature, key === name ? pattern(name) : new RegExp(`${group}\\.${name}\\b`)]);
  }
}
const member = (name) => new RegExp(`\\.${name}\\b`);
for (const name of INTERFACES) add(name, api[name], member);
for (const name of BUILT_INS) add(name, javascript.builtins[name], member);
add("Window", api, (name) => new RegExp(`new ${name}\\(|(?<![\\w.])${name}\\(`));
add("css", css.properties, (name) => new RegExp(`[{;]\\s*${name}:`));
add("css", css.selectors, (name) => new RegExp(`:${name}(?![\\w-])`));
add("css", css["at-rules"], (name) => new RegExp(`@${name}\\b`));
for (const group of [css.types, css.types.color, css.types.gradient]) add("css", group, (name) => new RegExp(`[ (,]${name}\\(`));

const folder = new URL("../../erasure2d/ui/", import.meta.url);
for (const file of readdirSync(folder, { recursive: true }).filter((each) => /\.(js|css|html|py)$/.test(each))) {
  let text = readFileSync(new URL(file, folder), "utf8");
  if (file.endsWith(".py")) text = [...text.matchAll(/^_(?:JS|CSS) = ("""[^]*?"""|\([^]*?^\)|.*)/gm)].map((each) => each[1]).join("\n");
  for (const [group, name, feature, pattern] of features) {
    const browsers = pattern.test(text) && !HARMLESS.has(`${group}.${name}`) ? lacking(feature, name, text) : [];
    if (!browsers.length) continue;
    console.error(`${file}: ${group}.${name} is too new for ${browsers.join(", ")}`);
    process.exitCode = 1;
  }
}
