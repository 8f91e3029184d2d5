"""The erasure2d page: streamlit run streamlit_app.py"""

import streamlit as st

from erasure2d.ui import server
from erasure2d.ui.app import main
from erasure2d.ui.serving import internals

internals.keep_our_options()

# Streamlit looks for this call in the text of the script.
app = st.App(main, routes=server.routes(), middleware=server.middleware(), lifespan=server.lifespan)
