"""The page of streamlit_app.py, with its static files compressed. `erasure2d app` runs this.

It stands here because Streamlit reads .streamlit/ from beside the script that it is given.
"""

import streamlit as st
from starlette.middleware import Middleware

from erasure2d.resources import PAGE_SCRIPT
from erasure2d.ui.server import lifespan
from erasure2d.ui.serving.static_files import CompressedStaticFiles

app = st.App(PAGE_SCRIPT, middleware=[Middleware(CompressedStaticFiles)], lifespan=lifespan)
