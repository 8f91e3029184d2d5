"""Running the page's script without a browser."""

from streamlit.testing.v1 import AppTest

from erasure2d.resources import PAGE_SCRIPT
from tests.reference import PICTURES


def start(picture=None, **link):
    page = AppTest.from_file(str(PAGE_SCRIPT), default_timeout=120)
    page.query_params.update({name: str(value) for name, value in link.items()})
    page.run()
    if picture:
        page.file_uploader(key="upload").upload(picture, (PICTURES / picture).read_bytes()).run()
    assert not page.exception
    return page


def go_to(page, view):
    page.session_state["view"] = view
    assert not page.run().exception
