"""The yardstick for benchmarks/page.py: a slider and three ready-made PNGs, of which it changes one."""

import os
from pathlib import Path

import streamlit as st

folder = Path(os.environ["BARE_PAGE_PICTURES"])
st.set_page_config(layout="wide")
loss = st.slider("Random loss", 0, 100, 5, key="view")  # the key for which `harness.settle` waits
for column, name in zip(st.columns(3), ("original", repr(loss), "original"), strict=True):
    column.image((folder / f"{name}.png").read_bytes(), output_format="PNG", width="stretch")
