"""Files that a page's components fetch by themselves."""

from erasure2d.pictures.png import data_url

from . import internals


def address_of(file: bytes, place: str, kind: str = "image/png") -> str:
    """So that a browser fetches the file only once. `place` is unique on the page.

    Without Streamlit's store of media, the file travels in the address itself.
    """
    return internals.add_media(file, kind, place) or data_url(file, kind)
