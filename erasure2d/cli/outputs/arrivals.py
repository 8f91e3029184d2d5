"""What a receiver has, as a file and in words."""

from erasure2d.pictures.formats import extension_of
from erasure2d.pictures.png import png_bytes
from erasure2d.wire.layers.reception import LayeredReception
from erasure2d.wire.receiver import Receiver
from erasure2d.wire.sources.reception import FileReception
from erasure2d.wording import percent


def is_file(receiver: Receiver) -> bool:
    return isinstance(receiver.begun, FileReception)


def content_of(receiver: Receiver) -> tuple[bytes, str]:
    """The bytes to write, and their extension. Raises ValueError if there is nothing."""
    reception = receiver.solved()
    if isinstance(reception, FileReception):
        data = receiver.data if receiver.complete else reception.data_with_holes()
        return data, extension_of(data)
    picture = receiver.restored
    return png_bytes(picture, getattr(picture, "icc_profile", None)), ".png"


def verdict(receiver: Receiver) -> str:
    reception = receiver.solved()
    if receiver.exact:
        return (
            f"The {'file' if is_file(receiver) else 'picture'} is restored bit for bit, and has the sender's checksum."
        )
    if receiver.complete:
        return "All of the compressed picture is back, and has the sender's checksum."
    if isinstance(reception, LayeredReception):
        state = "The picture is softer than the one that was sent."
    elif isinstance(reception, FileReception):
        missing = 1 - reception.usable_parts() / reception.data_packets
        state = f"Of the file, {percent(missing)} is missing and written as 0."
    else:
        state = f"Of the pixels, {percent(receiver.missing_pixels.mean())} are missing and written as 0."
    return f"{state} At least {receiver.packets_needed:,} more packets are needed."


def loss_sentence(receiver: Receiver) -> str:
    """For choosing --planned-loss."""
    loss = receiver.begun.loss_seen()
    return "The loss cannot be told." if loss is None else f"The loss was about {percent(loss)}."
