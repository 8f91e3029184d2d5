"""The addresses of pictures and downloads, which the route in offers.py serves."""

from erasure2d.pictures.png import data_url

from . import offers, visitors


def address_of(file: bytes, place: str, kind: str = "image/png", is_download: bool = False) -> str:
    """Offers a file to the current visitor, in place of the one that had the same `place` on their page."""
    if visitors.current() is None:  # Without a visitor to keep it for, the file travels in the address itself.
        return data_url(file, kind)
    ready = offers.Ready(f"{offers.name_for(file)}.{kind.rpartition('/')[2]}", file, kind)
    offers.register([ready], place, is_download)
    return f"{offers.FOLDER}/{ready.name}"
