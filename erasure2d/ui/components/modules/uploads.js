// Streamlit tells of a failed upload only as an "AxiosError", in a tooltip. We put the server's own words in its place,
// and give them to style.css, which shows them under the uploader.

const ERRORS = "[data-testid=stFileChip] [role=alert], [data-testid=stTooltipErrorContent]";
const watcher = new MutationObserver(tellCause);
let cause = "";

function tellCause() {
  for (const error of document.querySelectorAll(ERRORS)) {
    const texts = document.createTreeWalker(error, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      if (texts.currentNode.nodeValue?.includes("AxiosError")) texts.currentNode.nodeValue = cause;
    }
    error.closest("[data-testid=stFileUploader]")?.setAttribute("data-cause", error.textContent ?? "");
  }
}

/** @param {XMLHttpRequest} request */
function noteFailure(request) {
  if (request.readyState !== request.DONE) return;
  if (request.status === 0) cause = "The connection broke off during the upload. Please try again.";
  else if (request.status < 400) return;
  else if (request.getResponseHeader("Content-Type")?.startsWith("text/plain")) cause = request.responseText;
  else cause = `The server has refused this file: ${request.status} ${request.statusText}`; // A proxy answers in HTML.
  watcher.observe(document.body, { subtree: true, childList: true });
}

const { send } = XMLHttpRequest.prototype;
XMLHttpRequest.prototype.send = function (body) {
  // This event comes before those that Streamlit listens to.
  if (body instanceof FormData) this.addEventListener("readystatechange", () => noteFailure(this));
  send.call(this, body);
};

export {};
