"""A script that tends the browser's address bar."""

from pathlib import Path

import streamlit as st

_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def tend_address_bar() -> None:
    script = "<script>{" + _JS + "}</script>"  # the braces keep its names out of the page's scope
    st.container(key="address").html(script, unsafe_allow_javascript=True)
