// The address bar. The server writes the address of every scene that it draws.

// Streamlit would add an entry to the browser's history at every change of the address.
history.pushState = history.replaceState;

// A restarted server takes its settings from the address, and would overrule the first click with them.
// So it gets the address as soon as it is back, and with it whatever was done while it was away.
const app = /** @type {HTMLElement} */ (document.querySelector(".stApp"));
const connectionWatcher = new MutationObserver(() => {
  if (app.dataset.testConnectionState === "CONNECTED") dispatchEvent(new PopStateEvent("popstate"));
});
connectionWatcher.observe(app, { attributeFilter: ["data-test-connection-state"] });

export {};
