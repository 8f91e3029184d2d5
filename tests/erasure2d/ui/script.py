"""Running the page's script without a browser."""

from streamlit.testing.v1 import AppTest

from erasure2d.resources import PAGE_SCRIPT
from erasure2d.ui.settings import ALLOWED
from tests.reference import PICTURES


def start(picture=None, **link):
    page = AppTest.from_file(str(PAGE_SCRIPT), default_timeout=120)
    page.query_params.update({name: str(value) for name, value in link.items()})
    page.run()
    if picture:
        page.file_uploader(key="upload").upload(picture, (PICTURES / picture).read_bytes()).run()
    assert not page.exception
    return page


PLACES = {
    **{view: {"view": view} for view in ALLOWED["view"] if view != "how"},
    **{part: {"view": "how", "part": part} for part in ALLOWED["part"]},
    "compare": {"view": "compare", "question": "first"},
    "race": {"view": "compare", "question": "sooner"},
    "damage": {"view": "repair", "more_losses": True},
}


def go_to(page, place):
    for name, value in PLACES[place].items():
        page.session_state[name] = value
    assert not page.run().exception
