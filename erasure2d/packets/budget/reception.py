"""A picture in layers on its way in."""

from erasure2d.packets.checksums import identity_of
from erasure2d.packets.files.reception import SourceReception
from erasure2d.pictures.picture import Picture

from .pieces import LayeredPicture


class LayeredReception(SourceReception):
    sharpens = True
    _decoded: tuple[int, Picture] | None = None  # the latest picture, after its count of layers

    def usable_parts(self) -> int:
        return self.layer_count()

    def layer_count(self) -> int:
        """The layers that are whole, with all before them."""
        layered = self._layered()
        return len(layered.layers) if layered else 0

    def picture(self) -> Picture:
        return self._shared_picture().copy()

    def is_exact(self) -> bool:
        if not self.is_complete():
            return False
        try:
            layered = self._layered()
            promised = layered.facts.identity if layered else None
            return promised is not None and identity_of(self._shared_picture()) == promised
        except ValueError:  # it is malformed
            return False

    def _promises_pixels(self) -> bool:
        layered = self._layered()
        return layered is not None and layered.facts.identity is not None

    def _shortfall(self) -> str:
        return "The picture is softer than the one that was sent."

    def _shared_picture(self) -> Picture:
        layered = self._layered()
        if layered is None and not self.needed:
            raise ValueError("the compressed picture is malformed: it has no layer")
        if layered is None:
            raise ValueError("too few packets have arrived for even the coarsest picture")
        if self._decoded is None or self._decoded[0] != len(layered.layers):
            self._decoded = (len(layered.layers), layered.decode())
            self.on_growth()
        return self._decoded[1]

    def _array_bytes(self) -> int:
        return super()._array_bytes() + (self._decoded[1].nbytes if self._decoded else 0)

    def _layered(self) -> LayeredPicture | None:
        return LayeredPicture.read(self.beginning)
