"""The erasure2d page: streamlit run streamlit_app.py"""

import streamlit as st

from erasure2d.ui import server
from erasure2d.ui.app import main

# Streamlit looks for this call in the text of the script, and reads .streamlit/ from beside it.
app = st.App(main, routes=server.routes(), middleware=server.MIDDLEWARE, lifespan=server.lifespan)
