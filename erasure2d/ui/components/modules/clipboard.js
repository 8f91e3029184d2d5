// Browsers offer no clipboard object over plain HTTP, where Streamlit's copy buttons would then do nothing.
// This one copies by the older command, which needs no secure context.

/** @param {string} text */
async function writeText(text) {
  // Safari copies only if something is selected. The event then replaces that by our text.
  const selected = Object.assign(document.createElement("span"), { textContent: "." });
  selected.style.cssText = "position: fixed; top: 0; opacity: 0; -webkit-user-select: text; user-select: text";
  (document.querySelector("[role=dialog]") ?? document.body).append(selected); // all that is outside a dialog is inert
  getSelection()?.selectAllChildren(selected);

  /** @param {ClipboardEvent} event */
  function replace(event) {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  }

  addEventListener("copy", replace, true);
  const isCopied = document.execCommand("copy");
  removeEventListener("copy", replace, true);
  selected.remove();
  if (!isCopied) prompt("This browser lets no page copy. Please copy the text from here.", text);
}

if (!navigator.clipboard) Object.defineProperty(navigator, "clipboard", { value: { writeText } });

export {};
