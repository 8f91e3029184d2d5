// Any browser must be able to run this, so it keeps to ECMAScript 5. docs/page.md names the same versions.
(function () {
  "use strict";
  var isNewEnough =
    "DecompressionStream" in window && // Safari 16.4
    "toSorted" in Array.prototype && // Chrome 110, for Streamlit
    CSS.supports("selector(:has(a))"); // Firefox 121
  var page = document.getElementById("root");
  if (isNewEnough || !page) return;
  var sentence = document.createElement("p");
  sentence.setAttribute("role", "alert");
  sentence.style.cssText = "margin: 2em; font: 1.2em sans-serif";
  sentence.textContent =
    "This browser is too old for erasure2d, which needs Safari or iOS 16.4, Chrome or Edge 110, Firefox 121, or a later one.";
  page.style.display = "none";
  document.body.insertBefore(sentence, page);
})();
