// Many buttons vanish once they have done their job. The keyboard's focus then goes to what is left around them,
// so that Tab goes on from there, and not from the top of the page.

/** @type {HTMLElement[]} what has the focus since a button was pressed, and then all that hold it, from the inside out */
let chain = [];
const watcher = new MutationObserver(passOn);

/** @param {HTMLElement | null} element */
function follow(element) {
  chain = [];
  for (let each = element; each && each !== document.body; each = each.parentElement) chain.push(each);
  if (element) watcher.observe(document.body, { subtree: true, childList: true });
  else watcher.disconnect();
}

function passOn() {
  if (chain[0].isConnected || document.activeElement !== document.body) return;
  for (const holder of chain.filter((each) => each.isConnected && each.offsetHeight > 0)) {
    holder.tabIndex = -1;
    holder.focus({ preventScroll: true });
    if (document.activeElement === holder) return follow(holder); // which may vanish in its turn
  }
}

/**
 * Streamlit puts an open menu at the end of the page, so Tab would come to it last. And it takes the menu's controls
 * out of the Tab order for good when a select box in it is used.
 * @param {KeyboardEvent} event
 */
function tabIntoMenu({ key, shiftKey, target }) {
  const menu = document.querySelector("[data-testid=stPopoverBody]");
  if (key !== "Tab" || !(menu instanceof HTMLElement)) return;
  for (const control of menu.querySelectorAll("[data-tabindex]")) {
    control.setAttribute("tabindex", control.getAttribute("data-tabindex") || "0");
    control.removeAttribute("data-tabindex");
  }
  if (!shiftKey && target instanceof Element && target.matches("[data-testid=stPopoverButton][aria-expanded=true]")) {
    menu.tabIndex = -1;
    menu.focus(); // The key then moves on to the first control.
  }
}

addEventListener("keydown", tabIntoMenu, true);
addEventListener("click", ({ target }) => follow(target instanceof Element ? target.closest(".stButton button") : null), true);
addEventListener("focusin", ({ target }) => target === chain[0] || follow(null), true);

export {};
