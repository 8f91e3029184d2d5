"""The scripts that the page loads once: for its address bar, its pictures and its sliders."""

from pathlib import Path

import streamlit as st

# Each may use the names of those before it.
_FILES = ("address.js", "tiled_picture.js", "held_keys.js", "held_sliders.js")
_JS = "\n".join(Path(__file__).with_name(name).read_text(encoding="utf-8") for name in _FILES)
# The braces keep the names out of the page's scope.
_SCRIPT = f"""<script>if (!customElements.get("tiled-picture")) {{
{_JS}
customElements.define("tiled-picture", TiledPicture);
}}</script>"""


def load() -> None:
    st.container(key="script").html(_SCRIPT, unsafe_allow_javascript=True)
