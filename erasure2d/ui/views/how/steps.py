"""The steps of the lesson in words, with every sum and subtraction, and the squares that each one lights up."""

from typing import NamedTuple

from erasure2d.experiments.lesson import SIDE, Equation, Lesson, Place, Repair, Term
from erasure2d.wording import listed

TILES, PACKETS = 0, 1  # the numbers of the two grids
_COLUMN_LETTERS = {TILES: "ABCD", PACKETS: "abcde"}
_NEW_LINE = "  \n"  # in Markdown


class Step(NamedTuple):
    text: str  # Markdown
    states: dict[tuple[int, Place], str]  # how to highlight a square, by its grid and place
    answer: str = ""  # this answers the question in `text`


def name(grid: int, place: Place) -> str:
    """Tiles are A1 to D4, as in a spreadsheet, and repair packets a1 to e5."""
    row, column = place
    return f"{_COLUMN_LETTERS[grid][column]}{row + 1}"


def look_at_tile(lesson: Lesson, tile: Place) -> Step:
    holders = lesson.holders(tile)
    text = (
        f"**Tile {name(TILES, tile)} is in the repair packets {_names(PACKETS, holders)}.** "
        "If it is lost, any of them can bring it back.\n\nClick a repair packet to see its sum."
    )
    return Step(text, _states(PACKETS, holders, "linked") | _states(TILES, [tile], "picked"))


def look_at_packet(lesson: Lesson, packet: Place) -> Step:
    terms = lesson.terms(packet)
    values = [int(lesson.tiles[term.tile]) for term in terms]
    lines = [f"{name(PACKETS, packet)} = {_sum(lesson, terms)}"]
    if lesson.is_weighted:
        pairs = list(zip(terms, values, strict=True))
        lines.append("= " + " ⊕ ".join(f"{term.weight} × {value}" for term, value in pairs))
        if len(terms) > 1:  # a single product would only repeat the result
            lines.append("= " + " ⊕ ".join(str(lesson.times(term.weight, value)) for term, value in pairs))
    elif len(terms) > 1:
        lines.append("= " + " + ".join(map(str, values)))
    text = (
        f"**Repair packet {name(PACKETS, packet)} is the sum of a window of tiles.**\n\n"
        f"{_NEW_LINE.join(lines)} = **{lesson.packets[packet]}**\n\n"
        "The same window slides down and across the picture: a 2D convolution. Click any other packet, or a tile."
    )
    return Step(text, _states(TILES, [term.tile for term in terms], "linked") | _states(PACKETS, [packet], "picked"))


def lose_tile(lesson: Lesson, tile: Place) -> Step:
    repair = lesson.lose_tile(tile)
    equation = repair.equation
    text = (
        f"**Tile {name(TILES, tile)} is lost. Can you bring it back from repair packet "
        f"{name(PACKETS, equation.packet)}?**\n\n{_given(lesson, equation)}\n\n"
        "Click another tile to lose that one instead."
    )
    states = _states(TILES, [subtraction.term.tile for subtraction in equation.subtractions], "linked")
    states |= _states(PACKETS, [equation.packet], "picked") | _states(TILES, [tile], "lost")
    return Step(text, states, _NEW_LINE.join(_solution(lesson, repair)))


def lose_row(lesson: Lesson, tile: Place) -> Step:
    row, _ = tile
    repairs = lesson.lose_row(row)
    items = "".join(f"1. {_NEW_LINE.join(_solution(lesson, repair))}\n" for repair in repairs)
    given = _NEW_LINE.join(_given(lesson, repair.equation) for repair in repairs)
    text = (
        f"**Row {row + 1} is lost, with its repair packets.** "
        f"Those of the next row still hold it. Can you find its tiles, one after another?\n\n{given}"
    )
    states = _states(TILES, [(row, column) for column in range(SIDE)], "lost")
    states |= _states(PACKETS, [(row, column) for column in range(SIDE + 1)], "lost")
    return Step(text, states | _states(PACKETS, [repair.equation.packet for repair in repairs], "picked"), items)


def lose_pair(lesson: Lesson, tile: Place) -> Step:
    row, column = tile[0], min(tile[1], SIDE - 2)
    left, right = (row, column), (row, column + 1)
    found = lesson.lose_pair(left, right)
    arrived = [found.first.packet, found.second.packet]
    also_lost = sorted({*lesson.holders(left), *lesson.holders(right)} - set(arrived))
    text = (
        f"**{name(TILES, left)} and {name(TILES, right)} are lost, and so are the repair packets "
        f"{_names(PACKETS, also_lost)}.** Only {_names(PACKETS, arrived)} still hold them. Is that enough?\n\n"
        f"{_given(lesson, found.first)}{_NEW_LINE}{_given(lesson, found.second)}"
    )
    paragraphs = [_NEW_LINE.join(_working(lesson, equation)) for equation in (found.first, found.second)]
    if found.back is None:
        paragraphs.append(
            "**Both packets say the same, so we are stuck.** That is why real codes give each tile in a sum a weight. "
            "Switch on “The real thing”."
        )
    else:
        first_left, first_right = (term.weight for term in found.first.unknown)
        second_left, second_right = (term.weight for term in found.second.unknown)
        lines = [
            f"With weights the two differ. Multiply the first by {second_left} and the second by {first_left}, and "
            f"take one from the other. {name(TILES, left)} drops out:",
            f"({second_left} × {first_right} ⊕ {first_left} × {second_right}) × {name(TILES, right)} = "
            f"{second_left} × {found.first.rest} ⊕ {first_left} × {found.second.rest}",
            f"({lesson.times(second_left, first_right)} ⊕ {lesson.times(first_left, second_right)}) × "
            f"{name(TILES, right)} = "
            f"{lesson.times(second_left, found.first.rest)} ⊕ {lesson.times(first_left, found.second.rest)}",
            f"So {found.weight} × {name(TILES, right)} = {found.rest}, "
            f"and {name(TILES, right)} = {found.rest} / {found.weight} = **{found.value}**",
        ]
        paragraphs += [_NEW_LINE.join(lines), _NEW_LINE.join(_solution(lesson, found.back))]
    states = _states(PACKETS, also_lost, "lost") | _states(PACKETS, arrived, "picked")
    return Step(text, states | _states(TILES, [left, right], "lost"), "\n\n".join(paragraphs))


def _given(lesson: Lesson, equation: Equation) -> str:
    packet = equation.packet
    return f"{name(PACKETS, packet)} = {_sum(lesson, lesson.terms(packet))} = {lesson.packets[packet]}"


def _working(lesson: Lesson, equation: Equation) -> list[str]:
    """Write out the packet's sum, each subtraction, and what is left."""
    lines = [_given(lesson, equation)]
    for term, value, product, before, after in equation.subtractions:
        if lesson.is_weighted:
            taken = f"{_sum(lesson, [term])} = {term.weight} × {value} = {product}"
            lines.append(f"Take away {taken}: {before} ⊕ {product} = {after}")
        else:
            lines.append(f"Take away {name(TILES, term.tile)}: {before} − {product} = {after}")
    return [*lines, f"So {_sum(lesson, equation.unknown)} = {equation.rest}"]


def _solution(lesson: Lesson, repair: Repair) -> list[str]:
    *lines, conclusion = _working(lesson, repair.equation)
    (term,) = repair.equation.unknown
    tile = name(TILES, term.tile)
    if lesson.is_weighted:
        return [*lines, f"{conclusion}, and {tile} = {repair.equation.rest} / {term.weight} = **{repair.value}**"]
    return [*lines, f"So {tile} = **{repair.value}**"]


def _sum(lesson: Lesson, terms: list[Term]) -> str:
    if lesson.is_weighted:
        return " ⊕ ".join(f"{term.weight} × {name(TILES, term.tile)}" for term in terms)
    return " + ".join(name(TILES, term.tile) for term in terms)


def _names(grid: int, places: list[Place]) -> str:
    return listed([name(grid, place) for place in places])


def _states(grid: int, places: list[Place], state: str) -> dict[tuple[int, Place], str]:
    return {(grid, place): state for place in places}
