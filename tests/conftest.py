"""What makes every test cheaper."""

import functools
import os

import pytest

# The workers already fill the cores. This must be set before NumPy is imported, and new processes inherit it.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session", autouse=True)
def _look_for_streamlit_components_once():
    """Each AppTest would read the metadata of every installed package again, which takes longer than our page."""
    try:
        from streamlit.components.v2 import manifest_scanner
    except ImportError:  # the kernels' tests also run without Streamlit
        return
    manifest_scanner.scan_component_manifests = functools.cache(manifest_scanner.scan_component_manifests)
