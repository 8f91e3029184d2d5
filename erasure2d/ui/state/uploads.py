"""A visitor's picture. It is refused if memory cannot hold it, and shrunk when the server is crowded or small."""

import hashlib
import math
from typing import NamedTuple

from erasure2d.pictures.intake import load_picture, memory_to_read
from erasure2d.pictures.picture import Picture, PictureError, thumbnail
from erasure2d.pipeline.limits import Cost
from erasure2d.ui.serving import incoming, memory, shared_cache, turns, visitors
from erasure2d.ui.serving.memory import MB, NoRoomError

_SHRUNK_PIXELS = 1_000_000
_NEVER_SHRUNK = 1_100_000  # pixels
_COPIES_IN_A_SCENE = 13  # A scene holds the picture, its packets and what a decoder makes of them.
_PLANS_IN_A_SCENE = 30 * MB
_LOADED_BY_THE_VIEWS = 70 * MB  # libraries and kernels, which stay once every view has been opened


class Shrunk(NamedTuple):
    picture: Picture
    side: int  # as given to `thumbnail`
    full_shape: tuple[int, ...]
    may_be_whole: bool  # the server's memory would allow the full size


class Upload(NamedTuple):
    name: str
    digest: str  # the SHA-256 of `data`
    data: bytes
    problem: str | None = None  # why it cannot be used
    shrunk: Shrunk | None = None  # what stands for the picture until its visitor asks for the full size

    def read(self) -> Picture:
        """Returns the picture at its full size."""
        key = ("upload", self.digest)
        if (picture := shared_cache.peek(key)) is not None:  # Working out the cost would read the file's header.
            return picture
        return shared_cache.cached(key, lambda: load_picture(self.data), _cost_to_read(self.data), turns.READING)


def look_at(name: str, data: bytes) -> Upload:
    """Reads a new file, and decides once whether to shrink it, so that its size never changes by itself later."""
    digest = hashlib.sha256(data).hexdigest()
    try:
        with shared_cache.working(_cost_to_read(data), turns.READING):
            picture = load_picture(data)
            shrunk = _shrunk(picture) if _must_shrink(picture) else None
            if not shrunk:
                shared_cache.keep(("upload", digest), picture)
            del picture  # It must be freed before its memory is promised to another job.
    except (PictureError, NoRoomError) as error:
        return Upload(name, digest, b"", problem=str(error))
    return Upload(name, digest, data, shrunk=shrunk)


def _cost_to_read(data: bytes) -> Cost:
    return Cost(seconds=1, memory=max(memory_to_read(data), incoming.LEAST_ROOM))


def _must_shrink(picture: Picture) -> bool:
    is_server_small = _COPIES_IN_A_SCENE * picture.nbytes > memory.for_work() / 2 or not _fits_whole(picture)
    return math.prod(picture.shape[:2]) > _NEVER_SHRUNK and (is_server_small or visitors.are_a_crowd())


def _shrunk(picture: Picture) -> Shrunk:
    height, width = picture.shape[:2]
    side = min(int(max(height, width) * math.sqrt(_SHRUNK_PIXELS / (height * width))), _SHRUNK_PIXELS)
    small = Picture(thumbnail(picture, side), picture.notes, picture.icc_profile)
    return Shrunk(small, side, picture.shape, may_be_whole=_fits_whole(picture))


def _fits_whole(picture: Picture) -> bool:
    return _COPIES_IN_A_SCENE * picture.nbytes + _PLANS_IN_A_SCENE <= memory.for_work() - _LOADED_BY_THE_VIEWS
