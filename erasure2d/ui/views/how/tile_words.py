"""The four steps of one tile's way, as HTML. All of it is our own text."""

import codec
from erasure2d.experiments.following import SHOWN_BITS, Packet, Term, Way, sum_of
from erasure2d.pictures.picture import to_8_bits
from erasure2d.pictures.png import data_url
from erasure2d.pictures.screen import screen_png
from erasure2d.pipeline.layout import Layout
from erasure2d.wording import counted, short_number, typeset

from .replay import describe

_CHANNELS = {1: ["grey"], 2: ["grey", "alpha"], 3: ["R", "G", "B"], 4: ["R", "G", "B", "A"]}
_SHOWN_PIXELS = 4
_MOST_TERMS = 25  # no more terms are written out


def pixels(way: Way, icc_profile: bytes | None) -> str:
    tile, (row, column) = way.pixels, way.tile
    height, width, channels = tile.shape
    image = f'<img alt="The tile, enlarged" src="{data_url(screen_png(to_8_bits(tile), icc_profile))}">'
    values = " ".join(f"<code>{' '.join(map(str, each))}</code>" for each in tile.reshape(-1, channels)[:_SHOWN_PIXELS])
    edge = "" if way.pixels_inside.shape == tile.shape else " What lies past the picture's edge counts as 0."
    start = "Row by row, they begin" if height * width > 1 else "Its values"
    text = (
        f"<b>1. Pixels.</b> The tile in row {row:,}, column {column:,} has {width} × {height} of them.{edge} "
        f"{start}, as {'&nbsp;'.join(_CHANNELS[channels])}: {values}"
    )
    return f'<div class="enlarged">{image}<p>{text}</p></div>'


def symbols(way: Way, layout: Layout) -> str:
    """A table with a column for each bit. The samples stand above their bits, and the symbols below theirs."""
    bits, depth = layout.code.bits, 8 * layout.dtype.itemsize
    stream = "".join(f"{symbol:0{bits}b}" for symbol in way.symbols)[:SHOWN_BITS]
    samples = way.pixels.ravel()[: SHOWN_BITS // depth].tolist()
    filling = len(stream) - depth * len(samples)
    above = [_cell(depth, str(sample)) for sample in samples] + ([_cell(filling, "filling")] if filling > 0 else [])
    starts = range(0, len(stream), bits)
    middle = [f'<td class="{"cut" if at % bits == 0 else ""}">{bit}</td>' for at, bit in enumerate(stream)]
    below = [
        _cell(min(bits, len(stream) - start), short_number(symbol) if start + bits <= len(stream) else "…")
        for start, symbol in zip(starts, way.symbols, strict=True)
    ]
    rows = "".join(f"<tr>{''.join(cells)}</tr>" for cells in (above, middle, below))
    return (
        f"<p><b>2. Symbols.</b> The values' bits are cut every N = {bits}. Each piece is a number of "
        f"{typeset(layout.code.gf.spelled_out)}. "
        f"The tile has {counted(layout.lanes, 'symbol')}, one in each <b>lane</b>, and all lanes are coded alike.</p>"
        f'<table class="bits" aria-label="Values, their bits, and symbols">{rows}</table>'
    )


def _cell(bits: int, text: str) -> str:
    return f'<td class="cut" colspan="{bits}">{text}</td>'


def repair_packet(packet: Packet | None, holders: int) -> str:
    if packet is None:
        return "<p><b>3. A repair packet.</b> This code puts the tile into none.</p>"
    terms = [f"<mark>{_product(packet.own)}</mark>", *map(_product, packet.others[: _MOST_TERMS - 1])]
    if rest := packet.others[_MOST_TERMS - 1 :]:
        terms.append(f"{short_number(sum_of(rest))} (from {counted(len(rest), 'more tile')})")
    return (
        f"<p><b>3. A repair packet.</b> The tile is in {counted(holders, 'sum')}. Packet {packet.number:,} sums "
        f"the {counted(1 + len(packet.others), 'marked tile')}. "
        "Its first symbol adds up tap × first symbol. ⊕ is XOR, and × and / are the field's, not the usual ones:</p>"
        f'<p class="sum">{" ⊕ ".join(terms)} = <b>{short_number(packet.symbol)}</b></p>'
    )


def _product(term: Term) -> str:
    return f"{short_number(term.tap)}×{short_number(term.symbol)}"


def fate(way: Way, packet: Packet | None, plan: codec.Plan, is_systematic: bool) -> str:
    if way.step == codec.ARRIVED:
        return "<p><b>4. Its fate: it arrived.</b> It needs no repair, and helps to restore other tiles.</p>"
    start = "" if is_systematic else "This code sends no tile as it is, so each must be decoded. "
    if way.step == codec.LOST:
        return f"<p><b>4. Its fate: lost for good.</b> {start}{_why_lost(packet)}</p>"
    assert packet is not None  # a restored tile is in some packet
    step = f"In step {way.step + 1:,} of {len(plan.steps):,}: {describe(plan.steps[way.step])}, in the code's grid."
    text = f"<p><b>4. Its fate: restored.</b> {start}{step} {_share_of(packet, is_systematic)}</p>"
    return text + ("" if packet.lost_for_good or not packet.has_arrived else _solved(packet))


def _why_lost(packet: Packet | None) -> str:
    if packet is None or not packet.has_arrived:
        return "No packet that holds it has arrived."
    if not packet.lost_for_good:
        return "That packet arrived and would give it, but this decoder gave up before it got there."
    others = counted(len(packet.lost_for_good), "other tile")
    return f"That packet arrived, but the decoder could not find {others} in its sum either. One sum gives only one."


def _share_of(packet: Packet, is_systematic: bool) -> str:
    """Say what this one packet can do for the tile."""
    if not packet.has_arrived:
        return "That packet was lost."
    if not packet.lost_too:
        return "That packet arrived, and so did every other tile in its sum. So it alone gives the tile:"
    others = counted(len(packet.lost_too), "other tile")
    lost = (
        f"That packet arrived, but {others} in its sum {'had been lost' if is_systematic else 'had to be decoded'} too"
    )
    if not packet.still_unknown:
        return f"{lost}. After the earlier steps, it has only this unknown left:"
    unknown = f"{lost}, and earlier steps had left {len(packet.still_unknown):,} unknown. So it took other packets too."
    if packet.lost_for_good:
        return f"{unknown} This sum cannot be solved by itself, as {len(packet.lost_for_good):,} stay lost."
    return f"{unknown} With all of them back:"


def _solved(packet: Packet) -> str:
    own, others = packet.own, sum_of(packet.others)
    tap, total, known, rest = map(short_number, (own.tap, packet.symbol, others, packet.symbol ^ others))
    return (
        f'<p class="sum">x = (packet ⊕ other terms) / tap = ({total} ⊕ {known}) / {tap} = {rest} / {tap} = '
        f"<mark><b>{short_number(own.symbol)}</b></mark></p>"
    )
