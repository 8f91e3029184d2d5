// A picture that is dropped or pasted anywhere on the page goes to the bar's uploader.
// The events carry the file themselves, so this also works over plain HTTP.

let isFromThisPage = false; // One of the page's own pictures is being dragged.

/** @param {File} file */
function upload(file) {
  const input = document.querySelector(".st-key-source input[type=file]");
  if (!(input instanceof HTMLInputElement)) return;
  const chosen = new DataTransfer();
  chosen.items.add(file);
  input.files = chosen.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
}

/**
 * Takes over a drag that brings a file. An uploader keeps what is dropped on it, which may be a trace or a code.
 * @param {DragEvent} event
 */
function takeOver(event) {
  const isOverAnUploader = event.target instanceof Element && event.target.closest("[data-testid=stFileUploaderDropzone]");
  if (isFromThisPage || isOverAnUploader || !event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  event.stopPropagation();
  const [file] = event.dataTransfer.files;
  if (event.type === "drop" && file) upload(file);
}

/** @param {ClipboardEvent} event */
function paste(event) {
  const file = event.clipboardData?.files[0];
  // A spreadsheet copies its cells both as text and as a picture, and a text box wants the text.
  const isText = event.target instanceof HTMLTextAreaElement && event.clipboardData?.types.includes("text/plain");
  if (!file || isText) return;
  event.preventDefault();
  upload(file);
}

addEventListener("dragstart", () => (isFromThisPage = true), true);
addEventListener("dragend", () => (isFromThisPage = false), true);
addEventListener("dragover", takeOver, true);
addEventListener("drop", takeOver, true);
addEventListener("paste", paste, true);

export {};
