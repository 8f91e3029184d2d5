"""The erasure2d page: streamlit run streamlit_app.py"""

from erasure2d.ui.app import main

main()
