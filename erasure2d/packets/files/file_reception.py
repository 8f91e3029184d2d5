"""A file on its way in. Once it is complete, a label may show that it stands for a picture."""

import itertools
from typing import NamedTuple

import numpy as np

from erasure2d.lazy import lazy_property
from erasure2d.packets.checksums import identity_of
from erasure2d.packets.reception import Content
from erasure2d.pictures.formats import extension_of
from erasure2d.pictures.intake import load_picture
from erasure2d.pictures.picture import Picture
from erasure2d.pictures.varints import varint
from erasure2d.wording import counted_are, percent

from .label import PictureLabel
from .pieces import whole_pieces
from .reception import SourceReception

_LEAST_KNOWN = 0.1  # of an unfinished file, before it is written with its holes


class _Labelled(NamedTuple):
    picture: Picture
    is_exact: bool


class FileReception(SourceReception):
    def is_file(self) -> bool:
        return bool(self.needed) or self._labelled is None

    def data(self) -> bytes:
        if self.needed:
            raise ValueError(f"the file is not complete: at least {counted_are(self.needed, 'more packet')} needed")
        if not self.is_file():
            return super().data()
        if not self._pieces():
            raise ValueError("the file is malformed: it claims more bytes than its packets hold")
        return bytes(self._pieces()[0])

    def picture(self) -> Picture:
        if self.needed or self._labelled is None:
            return load_picture(self.data())
        return self._labelled.picture.copy()

    def usable_parts(self) -> int:
        return int(np.count_nonzero(self.decoder.known))

    def layer_count(self) -> int:
        return 0 if self.is_file() else 1

    def is_exact(self) -> bool:
        if not self.is_complete() or not self._pieces():
            return False
        return self._labelled is None or self._labelled.is_exact

    def check_worth_writing(self) -> None:
        least = _LEAST_KNOWN * self.data_packets
        if self.received >= least:  # else there is no need for a decoder, which is as large as the file
            self.solve()
            if self.usable_parts() >= least:
                return
        needed = counted_are(max(self.data_packets - self.received, 1), "more packet")
        raise ValueError(f"less than a tenth of the file is known, and at least {needed} needed")

    def content(self) -> Content:
        if not self.is_file():
            return super().content()
        data = self._data_with_holes() if self.needed else self.data()
        return Content(data, extension_of(data))

    def _promises_pixels(self) -> bool:
        return not self.is_file()

    def _shortfall(self) -> str:
        return f"Of the file, {percent(1 - self.usable_parts() / self.data_packets)} is missing and written as 0."

    def _data_with_holes(self) -> bytes:
        """Return the unfinished file, with 0 for unknown packets. Without its first, it may end in spare zeros."""
        known = self.decoder.known
        source = self.decoder.source * known[:, None]
        if known[0] and (content := next(whole_pieces(source), None)):
            return bytes(content)
        return source.tobytes()[len(varint(source.size)) :]

    def _pieces(self) -> list[memoryview]:
        """The file and its label, as far as they are there."""
        return list(itertools.islice(whole_pieces(self.beginning), 2))

    @lazy_property
    def _labelled(self) -> _Labelled | None:
        """Read a complete file's picture. A file that belies its label stays a plain one, so that nothing is lost."""
        pieces = self._pieces()
        label = PictureLabel.read(bytes(pieces[1])) if len(pieces) == 2 else None
        if label is None:
            return None
        try:
            picture = label.picture_in(bytes(pieces[0]))
        except ValueError:
            return None
        return _Labelled(picture, identity_of(picture) == label.identity)
