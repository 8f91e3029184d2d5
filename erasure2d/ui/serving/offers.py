"""Files that a page has offered, and the route that works one out when a browser asks for it. It runs no script.

A name is a keyed digest of all that decides the file. Visitors with the same scene share it, and nobody can guess it.
"""

import asyncio
import hmac
import secrets
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from starlette.requests import Request
from starlette.responses import Response

from erasure2d.pipeline.limits import Cost

from . import shared_cache, turns, visitors
from .memory import NoRoomError

FOLDER = "tracks"  # in the address
_SECRET = secrets.token_bytes(32)
_KEEP = {"Cache-Control": "private, immutable, max-age=86400"}
_DO_NOT_KEEP = {"Cache-Control": "no-store"}
_workers = ThreadPoolExecutor(4, "tracks")  # Streamlit's own threads must stay free for uploads and pictures


class Offer(NamedTuple):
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


_offers: dict[str | None, dict[str, Offer]] = {}  # by visitor and name: those of the scene that each has seen last


def name_for(description: str) -> str:
    return hmac.digest(_SECRET, description.encode(), "sha256")[:16].hex()


def register(offers: Iterable[Offer]) -> None:
    """In place of all that the current visitor was offered before."""
    _offers[visitors.current()] = {offer.name: offer for offer in offers}


def forget(visitor: str) -> None:
    _offers.pop(visitor, None)


async def answer(request: Request) -> Response:
    name = request.path_params["name"]
    found = [(visitor, own[name]) for visitor, own in list(_offers.items()) if name in own]
    if not found:
        return Response(status_code=404, headers=_DO_NOT_KEEP)
    visitor, offer = found[0]
    with visitors.working_for(visitor):
        file = offer.if_ready()
    try:
        file = file or await _while_it_is_wanted(request, visitor, offer)
    except (NoRoomError, turns.UnwantedError):
        return Response(status_code=503, headers=_DO_NOT_KEEP)
    return Response(file, headers=_KEEP, media_type="application/zlib")


async def _while_it_is_wanted(request: Request, visitor: str | None, offer: Offer) -> bytes:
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
