"""From the settings to a picture, a code, a loss and their result. Each is computed once, when asked for."""

import functools
import operator
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import channel
import codec
from erasure2d.lazy import lazy_property
from erasure2d.pictures.picture import Picture, with_channel_axis
from erasure2d.pictures.samples import sample_picture
from erasure2d.pictures.screen import Screen, screen_png
from erasure2d.pipeline import limits, presets
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.painting import pattern_under
from erasure2d.pipeline.steps import Planned, draw_losses, lay_out
from erasure2d.pipeline.transmission import Transmission
from erasure2d.ui.serving import shared_cache, visitors
from erasure2d.ui.serving.media import address_of
from erasure2d.ui.state.settings import Settings, refusing
from erasure2d.ui.state.uploads import Shrunk, Upload

from . import losses
from .codes import SOURCES, Source


@dataclass(frozen=True)
class Scene:
    """All that one visitor has chosen. A property raises one of `elements.REFUSALS` if the settings cannot work.

    A scene holds no large array: those live in the shared cache, whose size is bounded.
    """

    settings: Settings
    upload: Upload | None
    code_file: bytes | None
    trace: channel.Trace | None = None
    burst_rows: int | None = None  # this overrides the burst's setting, which is in percent
    only_losses: tuple[channel.Loss, ...] = ()  # these replace all the losses of the settings
    at_full_size: bool = False  # send the whole upload, although a shrunk copy has been made

    @property
    def shows_upload(self) -> bool:
        """Whether the visitor's own picture is shown. The sample stands in for an upload that cannot be used."""
        return self.upload is not None and self.upload.problem is None

    @property
    def shrunk(self) -> Shrunk | None:
        """The shrunk copy of the upload, if that copy is what is sent."""
        return self.upload.shrunk if self.upload and not self.at_full_size else None

    def file_name(self, stem: str, extension: str) -> str:
        """Name a download, so that the name tells if it is of a sample or of a shrunk picture."""
        sample = "" if self.shows_upload else "-sample"
        shrunk = "" if not (size := self.shrunk_size) else f"-shrunk-{size[0]}x{size[1]}"
        return stem + sample + shrunk + extension

    @property
    def shrunk_size(self) -> tuple[int, int] | None:
        """The width and the height of the picture, if it is shrunk for a crowd or for a large field."""
        height, width = self.picture.shape[:2]
        return (width, height) if self.shrunk or self.picture.shape != self.full_picture.shape else None

    @property
    def without_code(self) -> "Scene":
        """The scene with the default code and tile, for a view that uses neither and must not be limited by them."""
        return self.with_settings(code=Settings.code, field=Settings.field, tile=Settings.tile)

    @property
    def unused_bits(self) -> int:
        """Count the top bits that are 0 throughout a picture of 16 bits, unless it is all 0. Alpha does not count."""

        pixels = with_channel_axis(self.full_picture)
        if pixels.dtype != np.uint16:
            return 0

        def count() -> int:
            brightest = int(pixels[..., : 3 if pixels.shape[2] > 2 else 1].max())
            return 16 - brightest.bit_length() if brightest else 0

        return shared_cache.cached(("unused bits", self.picture_key), count)

    @property
    def source(self) -> Source:
        return SOURCES[self.settings.code]

    @property
    def decoder(self) -> codec.Decoder:
        return codec.DECODERS[self.settings.method]

    @lazy_property
    @refusing()
    def code(self) -> codec.Code:
        return self.source.build(self.settings, self.code_file)

    @property
    def full_picture(self) -> Picture:
        if self.shrunk:
            return self.shrunk.picture
        if self.upload and self.shows_upload:
            return self.upload.read()
        name = self.settings.sample
        return shared_cache.cached(("sample", name), lambda: sample_picture(name))

    @property
    def picture(self) -> Picture:
        """The picture that is sent. In a large field that is a thumbnail."""
        full = self.full_picture
        code = self.code
        if not presets.needs_thumbnail(code):
            return full
        return shared_cache.cached(("thumbnail", self.picture_key, code.bits), lambda: presets.fit_to_field(full, code))

    @lazy_property
    def layout(self) -> Layout:
        _, layout = lay_out(self.picture, self.code, self.settings.tile or None, self.settings.interleave)
        return layout

    @lazy_property
    def burst(self) -> channel.RowBurst:
        chosen = self.settings
        rows = self.layout.word_grid[0]
        if self.burst_rows is None:
            return channel.RowBurst(*losses.stretch(rows, chosen.burst, chosen.position))
        return channel.RowBurst(*losses.placed(rows, self.burst_rows, chosen.position))

    @lazy_property
    def models(self) -> tuple[channel.Loss, ...]:
        """The loss models in use, but for painted losses."""
        if self.only_losses:
            return self.only_losses
        rows, columns, _ = self.layout.word_grid
        return losses.models(self.settings, self.burst, self.trace, rows, columns)

    @property
    def has_further_losses(self) -> bool:
        """Whether there are losses beside those of the main sliders."""
        return bool(self.settings.paint or self.trace or losses.further_kinds(self.settings))

    @lazy_property
    def loss(self) -> channel.Loss:
        painted = [pattern_under(self.settings.paint, self.layout)] if self.settings.paint else []
        return functools.reduce(operator.or_, [*self.models, *painted])

    @property
    def lost(self) -> np.ndarray:
        """The packets that are lost, as bool word_grid in sending order."""
        return draw_losses(self.layout, self.loss, self.settings.seed)

    def with_settings(self, **changes: Any) -> "Scene":
        return replace(self, settings=replace(self.settings, **changes))

    @property
    def encoded(self) -> EncodedPicture:
        key = ("encoded", self.picture_key, self.layout)
        return shared_cache.cached(key, lambda: EncodedPicture(self.picture, self.layout), self.cost)

    @property
    def result(self) -> Transmission:
        """What `transmit` would give. A move of a slider finds the codeword in the cache, and only sends it again."""
        chosen = self.settings

        def send() -> Transmission:
            return self.encoded.send(self.loss, chosen.method, chosen.seed, self._planned_for_all())

        return self.of_result("result", send)

    def _planned_for_all(self) -> Planned | None:
        """Share the plan in a crowd, where many pictures have one size. For one visitor it is not worth its memory."""
        if not visitors.are_a_crowd():
            return None
        return self.of_mask("planned", lambda: Planned.of(self.layout, self.lost, self.settings.method))

    @property
    def cost(self) -> limits.Cost:
        return limits.estimate_for_a_server(self.layout)

    @property
    def losses_key(self) -> Hashable:
        """Everything that decides which packets are lost."""
        return self.layout, losses.as_keys(self.models), self.settings.paint, self.settings.seed

    def of_mask(self, name: Hashable, compute: Callable[[], shared_cache.Value]) -> shared_cache.Value:
        """Cache something that depends on the code, the losses and the decoder, but on no pixel."""
        return shared_cache.cached((name, self.losses_key, self.settings.method), compute, self.cost)

    def of_losses(
        self, name: Hashable, compute: Callable[[], shared_cache.Value], cost: limits.Cost | None = None
    ) -> shared_cache.Value:
        """Cache something that depends on the picture, the code and the losses."""
        return shared_cache.cached((name, self.picture_key, self.losses_key), compute, cost or self.cost)

    def of_result(
        self, name: Hashable, compute: Callable[[], shared_cache.Value], cost: limits.Cost | None = None
    ) -> shared_cache.Value:
        """Cache something that depends on the decoder as well."""
        return self.of_losses((name, self.settings.method), compute, cost)

    @lazy_property
    def screen(self) -> Screen:
        return Screen(self.layout.shape)

    @lazy_property
    def icc_profile(self) -> bytes | None:
        return self.picture.icc_profile

    @property
    def original_preview(self) -> tuple[np.ndarray, bytes]:
        """The original at screen size, as pixels and as a PNG."""
        picture = self.picture

        def draw() -> tuple[np.ndarray, bytes]:
            pixels = self.screen.pixels(picture)
            return pixels, self.png(pixels)

        return shared_cache.cached(("preview", self.picture_key, picture.shape), draw, self.cost)

    @lazy_property
    def original_address(self) -> str:
        """The address of that PNG. It is a digest of the whole file, and so is worked out only once."""
        pixels, png = self.original_preview
        return address_of(png, f"original {self.picture_key} {pixels.shape}")

    def png(self, pixels: np.ndarray) -> bytes:
        """Write screen pixels as a PNG with the picture's colour profile."""
        return screen_png(pixels, self.icc_profile)

    @property
    def picture_key(self) -> str:
        if self.upload is None or not self.shows_upload:
            return self.settings.sample
        return f"{self.upload.digest} shrunk" if self.shrunk else self.upload.digest
