"""Uploads on their way in, which must keep the server's memory limit.

An upload reserves nothing, so one that stalls holds only what it has sent. It may go on as long as there is room for
all the rest of it. When memory runs short, the uploads that are nearly done therefore finish first.
In the browser, modules/uploads.js shows the cause of a refusal.
"""

import asyncio

import streamlit as st
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from erasure2d.pipeline.limits import Cost

from . import memory, shared_cache, turns
from .memory import MB, NoRoomError

LEAST_ROOM = 60 * MB  # A file is taken in only while so much is left to work on everyone's pictures.
_FILES_IN_MEMORY = 20  # The limit is at least so many times the largest file, which is copied once when it is complete.
_FORM_BYTES = 64 * 1024  # The form around a file may take so much.
_LOOK_EVERY = MB // 2  # An upload looks for room again after so many bytes.
_LONGEST_SILENCE = 60  # seconds
_NO_QUEUE = turns.Queue(100, "taking in uploads")  # An upload waits for memory, and never for the processor.
_dropped = 0  # So many uploads have been refused halfway, which has freed their memory.


def largest_file() -> int:
    """The size of the largest file that the server takes, in MB."""
    return min(st.get_option("server.maxUploadSize"), memory.limit() // MB // _FILES_IN_MEMORY)


def within_memory(app: ASGIApp) -> ASGIApp:
    """This middleware guards the body of every PUT request, which is how a browser uploads."""

    async def guarded_app(scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") == "PUT":
            receive = _guarded(receive, int(Headers(scope=scope).get("Content-Length", 0)))
        await app(scope, receive, send)

    return guarded_app


def _guarded(receive: Receive, announced: int) -> Receive:
    """The `announced` length may be absent or false, so the bytes are counted too."""
    largest, arrived, next_look = largest_file(), 0, 0

    def check_size() -> None:
        if max(announced, arrived) > largest * MB + _FORM_BYTES:
            raise HTTPException(413, f"This file is too large. The server takes at most {largest} MB.")

    async def receive_if_it_fits() -> Message:
        nonlocal arrived, next_look
        check_size()
        try:
            if arrived >= next_look:
                await _wait_for_room(max(announced - arrived, 0) + LEAST_ROOM, holds_memory=arrived > 0)
                next_look = arrived + _LOOK_EVERY
            async with asyncio.timeout(_LONGEST_SILENCE):
                message = await receive()
        except NoRoomError as error:
            raise HTTPException(503, f"This file was not taken, as {error}.") from None
        except TimeoutError:
            raise HTTPException(408, "The upload has stalled. Please try again.") from None
        arrived += len(message.get("body", b""))
        check_size()
        return message

    return receive_if_it_fits


async def _wait_for_room(size: int, holds_memory: bool) -> None:
    """Raises NoRoomError, but looks again if another upload was dropped meanwhile, or all might be refused together."""
    global _dropped

    def wait() -> None:
        with shared_cache.working(Cost(seconds=0, memory=size), _NO_QUEUE):
            pass

    while size > memory.free():
        dropped_before = _dropped
        try:
            return await asyncio.to_thread(wait)
        except NoRoomError:
            if _dropped == dropped_before:
                _dropped += holds_memory
                raise
