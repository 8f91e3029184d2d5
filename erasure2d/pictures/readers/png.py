"""PNG. imagecodecs decodes it. It gives no metadata, and Pillow gives up on a file for one broken or large note."""

import contextlib
import io
import logging
import struct
import zlib
from collections.abc import Iterator

import imagecodecs
from PIL import Image, PngImagePlugin

from erasure2d.pictures.errors import DamagedError

from .pillow import orientation_of
from .stored import DAMAGED_PROFILE, FIRST_FRAME, Header, Stored

# libpng warns of harmless flaws in many files. With no handler, Python would print those warnings.
logging.getLogger("imagecodecs").addHandler(logging.NullHandler())
_LONGEST_SIDE = 10**6  # libpng's limit
_MAX_PROFILE_BYTES = 16 * 2**20  # as much as a JPEG can hold
TEXT_CHUNKS = (b"iTXt", b"tEXt", b"zTXt")
_CHANNELS = {0: 1, 2: 3, 3: 3, 4: 2, 6: 4}  # for each colour type: grey, RGB, palette, and the first two with alpha


def open_png(data: bytes) -> Header:
    first_chunk, width, height, depth, colour_type = struct.unpack_from(">4sIIBB", data, 12)
    if first_chunk == b"CgBI":
        raise NotImplementedError("Apple's private CgBI coding, from an app bundle")
    if first_chunk != b"IHDR" or colour_type not in _CHANNELS:
        raise DamagedError("it does not begin with a header")
    if max(width, height) > _LONGEST_SIDE:
        raise NotImplementedError(f"a side of more than {_LONGEST_SIDE:,} pixels")
    notes: list[str] = []
    profile = None
    has_key = False
    metadata = Image.Image()
    for name, body in chunks_of(data):
        if name == b"acTL" and int.from_bytes(body[:4]) > 1:  # the frames of an animation
            notes.append(FIRST_FRAME)
        elif name == b"iCCP":
            profile = _profile(bytes(body), notes)
        elif name == b"tRNS":
            has_key = True
        elif name in (b"eXIf", *TEXT_CHUNKS):
            metadata.info |= read_by_pillow(name, body).im_info
    orientation = orientation_of(metadata, notes)

    def decode() -> Stored:
        samples = imagecodecs.png_decode(data)
        if has_key and samples.shape[2:] not in ((2,), (4,)):
            notes.append("The transparency data is damaged, and was left out.")
        return Stored(samples, notes, profile, orientation)

    pixel_bytes = (_CHANNELS[colour_type] + has_key) * (2 if depth == 16 else 1)
    return Header(width, height, pixel_bytes, decode, is_turned=orientation != 1)


def chunks_of(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    """Yield the name and the body of each chunk."""
    place = 8  # after the signature
    name = b""
    while place + 8 <= len(data) and name != b"IEND":
        size, name = struct.unpack_from(">I4s", data, place)
        yield name, memoryview(data)[place + 8 : place + 8 + size]
        place += size + 12  # with its length, name and checksum


def _profile(body: bytes, notes: list[str]) -> bytes | None:
    packed = body.partition(b"\0")[2][1:]  # after its name, and one byte that names the compression
    unpacker = zlib.decompressobj()
    with contextlib.suppress(zlib.error):
        profile = unpacker.decompress(packed, _MAX_PROFILE_BYTES)
        if unpacker.eof:
            return profile
    notes.append(DAMAGED_PROFILE)
    return None


def read_by_pillow(name: bytes, body: memoryview) -> PngImagePlugin.PngStream:
    stream = PngImagePlugin.PngStream(io.BytesIO(body))
    with contextlib.suppress(Exception):
        stream.call(name, 0, len(body))
    return stream
