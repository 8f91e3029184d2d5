// Loads the page's modules from their texts, which page_script.py sends. That needs no route and no build step.
const IMPORT = /^(import .*)"\.\/(\w+\.js)";$/gm;

/** @type {Map<string, string>} */
const addresses = new Map();

/**
 * An address for the module of that name, in which each import names such an address too.
 * @param {string} name
 * @param {Record<string, string>} sources
 * @returns {string}
 */
function addressOf(name, sources) {
  let address = addresses.get(name);
  if (!address) {
    const linked = sources[name].replace(IMPORT, (_, start, other) => `${start}"${addressOf(other, sources)}";`);
    const text = `${linked}\n//# sourceURL=${name}`;
    address = URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
    addresses.set(name, address);
  }
  return address;
}

/**
 * Each entry is imported by itself, so a fault in one stops no other. A module runs once, however often it is imported.
 * @param {{data: {sources: Record<string, string>, entries: string[]}}} component
 */
export default function load({ data }) {
  for (const name of data.entries) import(addressOf(name, data.sources));
}
