"""The Streamlit page, and what draws only for it. Nothing else in the package imports Streamlit."""
