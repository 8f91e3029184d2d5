"""The files that each visitor's page offers, and the one route that serves them. The route runs no script.

A file's name is a keyed digest of all that decides it. Visitors with the same scene share it, and nobody can guess it.
"""

import asyncio
import hmac
import secrets
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

from starlette.requests import Request
from starlette.responses import Response

from erasure2d.pipeline.limits import Cost

from . import shared_cache, turns, visitors
from .memory import NoRoomError

FOLDER = "files"  # Every address starts with this.
_SECRET = secrets.token_bytes(32)
_KEEP = {"Cache-Control": "private, immutable, max-age=86400"}
_DO_NOT_KEEP = {"Cache-Control": "no-store"}
_workers = ThreadPoolExecutor(4, "tracks")  # Streamlit's own threads must stay free for other requests.


class Ready(NamedTuple):
    """A picture or a download, which stays in memory for as long as it is offered."""

    name: str
    content: bytes
    kind: str  # its media type


class Offer(NamedTuple):
    """A file of a slider's track, which is worked out only when a browser asks for it."""

    name: str
    make: Callable[[], bytes]
    cost: Cost

    @property
    def address(self) -> str:
        return f"{FOLDER}/{self.name}"

    def if_ready(self) -> bytes | None:
        return shared_cache.peek(("offer", self.name))

    def file(self) -> bytes:
        return shared_cache.cached(("offer", self.name), self.make, self.cost, turns.TRACKS)


@dataclass
class _Place:
    files: dict[str, Ready | Offer]  # by name
    is_download: bool
    was_drawn: bool = True  # `withdraw_undrawn` clears this.


_offers: dict[str | None, dict[str, _Place]] = {}  # by visitor, and by the name of a place on their page


def name_for(description: str | bytes) -> str:
    return hmac.digest(_SECRET, description.encode() if isinstance(description, str) else description, "sha256")[
        :16
    ].hex()


def register(files: Iterable[Ready | Offer], place: str = "tracks", is_download: bool = False) -> None:
    """Offers these files to the current visitor, instead of those that `place` had before."""
    _offers.setdefault(visitors.current(), {})[place] = _Place({file.name: file for file in files}, is_download)


def withdraw_undrawn() -> None:
    """Ends the current visitor's offers that have not been renewed since the last call. Downloads stay."""
    places = _offers.get(visitors.current(), {})
    for name, place in list(places.items()):
        if not (place.was_drawn or place.is_download):
            places.pop(name, None)
        place.was_drawn = False


def withdraw(place: str) -> None:
    for places in list(_offers.values()):
        places.pop(place, None)


def forget(visitor: str) -> None:
    _offers.pop(visitor, None)


async def answer(request: Request) -> Response:
    name = request.path_params["name"]
    for visitor, places in list(_offers.items()):
        for place in list(places.values()):
            match place.files.get(name):
                case Ready(_, content, kind):
                    return _response(content, kind)
                case Offer() as offer:
                    return await _answer_with_track(request, visitor, offer)
    return Response(status_code=404, headers=_DO_NOT_KEEP)


def _response(content: bytes, kind: str) -> Response:
    """Pictures and tracks are compressed already. Naming an encoding keeps all gzip middleware away from them."""
    encoding = {} if kind.startswith("text/") else {"Content-Encoding": "identity"}
    return Response(content, headers=_KEEP | encoding, media_type=kind)


async def _answer_with_track(request: Request, visitor: str | None, offer: Offer) -> Response:
    with visitors.working_for(visitor):
        file = offer.if_ready()
    try:
        return _response(file or await _while_it_is_wanted(request, visitor, offer), "application/zlib")
    except (NoRoomError, turns.UnwantedError):
        return Response(status_code=503, headers=_DO_NOT_KEEP)


async def _while_it_is_wanted(request: Request, visitor: str | None, offer: Offer) -> bytes:
    """Works the file out in another thread, which stops if the browser hangs up."""
    has_hung_up = threading.Event()

    async def listen() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        has_hung_up.set()

    def work() -> bytes:
        with visitors.working_for(visitor, has_hung_up):
            turns.end_if_unwanted()
            return offer.file()

    listener = asyncio.create_task(listen())
    try:
        return await asyncio.wrap_future(_workers.submit(work))
    finally:
        listener.cancel()
