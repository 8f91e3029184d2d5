"""The Streamlit page. Nothing else in the package imports Streamlit."""
