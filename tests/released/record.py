"""Record a release, in a checkout of its commit: python -m tests.released.record FOLDER

A recorded folder is never edited. Add what is new to the lists below before recording the next release.
"""

import inspect
import json
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

import codec
from erasure2d.ui.state.settings import Settings

from . import observe

SUBCOMMANDS = ["app", "decode", "encode", "paper", "receive", "run", "send", "sweep"]
CODES = [
    "codec.default_code()",
    "codec.systematic_code(4, 3, 6, 3)",
    "codec.systematic_code(3, 2, 6, 2)",
    "codec.systematic_code(3, 1, 4, 4)",
    "codec.systematic_code(2, 1, 1, 2, 16, seed=3)",
    "codec.systematic_code(8, 7, 4, 2)",
    "codec.mdp_code()",
    "codec.construction_1()",
    "codec.construction_2()",
    "codec.code_from_text('1 + z1 + a^3 z2; 1 + 6 z1 z2^2', 'GF(16)')",
]
LOSSES = [
    "channel.RandomLoss(0.3)",
    "channel.RowBurst(4, 5)",
    "channel.ColumnBurst(28, 5)",
    "channel.Rectangle(2, 3, 4, 5)",
    "channel.RandomRowBursts(3, 2)",
    "channel.GilbertElliott(0.2, 8)",
    "channel.GilbertElliott(0.55, 1.5)",
    "channel.Trace([0, 1, 1, 0, 0], 3)",
    "channel.Pattern(np.identity(9, bool))",
    "channel.RandomLoss(0.1) | channel.RandomLoss(0.2) | channel.GilbertElliott(0.1, 5)",
]
RUNS = [
    "--sample astronaut",
    "--sample cat --loss 0.1 --code 7/8",
    "--sample cat --loss 0.3 --code mdp",
    "--sample cat --loss 0.3 --shrink 200",
    "--sample cat --loss 0.1 --generator 1;1+z1+a*z2 --field GF(16)",
    *(
        f"--sample cat --loss 0.2 --code {name} --field {bits}"
        for name in ("3/4", "2/3", "1/2", "1/3")
        for bits in (4, 8, 16)
    ),
    *(f"--sample cat --loss 0.2 --code construction{number} --field {bits}" for number in "12" for bits in (16, 521)),
    "--sample camera --burst 5 8 --burst 30 2 --column-burst 3 4 --rectangle 40 41 5 6 --no-interleave --tile 16",
    "--sample chart --random-bursts 3 2 --gilbert-elliott 0.1 20 --paint 084080c080 --seed 7 --method exact",
    "--sample coffee --systematic 5 2 1 2 --field 5 --loss 0.4 --method paper",
]
PACKETS = [
    "--sample astronaut",
    "--sample cat --loss 0.3 --seed 3 --code 7/8",
    "--sample camera --code 2/3 --field 16 --tile 19 --no-interleave --burst 2 3",
    "--sample chart --code mdp --gilbert-elliott 0.1 20",
    "--sample coffee --systematic 5 2 1 2 --field 5",
    "--sample cat --code construction1 --field 521",
    "--sample cat --code construction2 --field 16",
    "--sample chart --as-file --packet-size 256 --loss 0.1",
    "--sample chart --as-file --planned-loss 0.5 --round 2",
    "--sample chart --as-file --rounds 2 --loss 0.1",
]
LINKS = [
    "",
    "sample=cat&loss=40&code=1/3&seed=2",
    "view=watch&sample=camera&burst=35&position=80&tile=16&method=paper&interleave=0",
    "view=damage&paint=0a4040c0c0-031010&column_burst=9&column_position=20&box_size=20&box_x=10&box_y=90",
    "view=compare&code=2/3&field=16&bursts=2&bursts_length=7&run_loss=10&run_length=30",
    "view=curves&code=3/4&against=burst&trials=5&inpaint=1&sample=rocket",
    "view=paper&example=3-v22&degrees=known&code=own&n=4&k=2&mu1=3&mu2=1&bits=5",
    "view=share&code=construction1&sample=coffee&loss=12",
    "code=construction2&field=521&sample=chart",
    "view=how&code=7/8&burst=0",
    "view=race&code=mdp&race_loss=20&race_rows=2&race_interleave=1&block=255&window=25&schemes=xor",
    "view=budget",
    "view=budget&speed=1200&sample=camera&budget=32",
    "view=race&sample=coffee&fixed_block=1&fixed_window=1",
    "view=budget&sample=cat&budget=12&packet_size=64&planned_loss=40&loss=30&run_loss=10&bursts=2&seed=4",
    "view=damage&sample=rocket&loss=0&burst=0&paint=182020e0e0&code=mdp",
    "view=why&cross_rows=5&cross_columns=2&cross_x=10&cross_y=70",
    "view=compare&question=sooner",
    "view=how&weights=1&part=sent",
    "view=paper&example=3&directions=row",
    "view=compare&question=first&sample=cat&loss=25&schemes=paper.rows&curves_first=1",
    "view=paper&example=own&grid_rows=3&grid_columns=5&flips=1.1-1.2.0&code=typed&generator=1,a%2Bz1z2&bits=4",
]
# The commands that write the stored files. {} is the folder.
STORED = {
    "report.json": "run --sample cat --loss 0.45 --burst 5 8 --seed 4 --out {}",
    "sweep.csv": "sweep --trials 3 --seed 2 --out {}/sweep.csv",
    "packets.bin": "encode --sample cat --code construction1 --field 521 --tile 8 --loss 0.2 --out {}/packets.bin",
}
# Stored packets of version 2, each with its packet size and the flags of `encode`. A later sender's bytes may differ.
STORED_SOURCES = {
    "file.packets": (100, "tests/data/pictures/grey16.png --as-file --loss 0.15"),
    "budget.packets": (128, "--sample cat --budget 8k --loss 0.15"),
    "faded.packets": (128, "--sample cat --budget 8k --loss 0.55"),
    "lossless.packets": (256, "tests/data/pictures/grey_alpha.png --budget 64k --loss 0.15"),
    "labelled.packets": (1200, "--sample chart --budget 64k --fade-first --loss 0.4"),
}
# A receiver's folder gets one picture whole, and too little of two. The later packets alone complete neither of those.
WHOLE = "tests/data/pictures/odd_width.bmp --as-file"
UNFINISHED = [
    "tests/data/pictures/grey16.png --as-file --packet-size 100",
    "--sample cat --budget 8k --packet-size 128",
]


def stored_source(path):
    packet_size, line = STORED_SOURCES[path.name]
    observe.command("encode", *line.split(), "--packet-size", packet_size, "--out", path)
    return {"packet size": packet_size, "opened": observe.opened(path, packet_size)}


def stored_folder(folder, scratch):
    """Leaves `received` and `later.bin`. Gives what the folder holds once the later packets have come too."""

    def encoded(line, *flags):
        observe.command("encode", *line.split(), *flags, "--out", scratch / "some.bin")
        return (scratch / "some.bin").read_bytes()

    first = [encoded(WHOLE), *(encoded(line, "--loss", 0.5) for line in UNFINISHED)]
    later = [encoded(line, "--loss", 0.5, "--round", 1, "--seed", 1) for line in UNFINISHED]
    (scratch / "first.bin").write_bytes(b"".join(first))
    (folder / "later.bin").write_bytes(b"".join(later))
    observe.command("decode", scratch / "first.bin", "--out", f"{folder}/received/")
    return observe.resumed(folder, scratch)


def names():
    """The parameters of every public name, and of the members of public classes."""
    found = {}
    for prefix, package in observe.PACKAGES.items():
        for name in package.__all__:
            value = getattr(package, name)
            found[f"{prefix}.{name}"] = observe.parameters(value)
            for member in observe.members(value) if inspect.isclass(value) else ():
                found[f"{prefix}.{name}.{member}"] = observe.parameters(getattr(value, member, None))
    found["erasure2d.Transmission"] = None  # only `transmit` makes one: its constructor takes private members
    return found


def record(folder, scratch):
    promises = {
        "names": names(),
        "constants": {name: observe.evaluate(name) for name in ("codec.ARRIVED", "codec.LOST")},
        "flags": {name: observe.flags(name) for name in SUBCOMMANDS},
        "taps": {expression: observe.taps(expression) for expression in CODES},
        "draws": {expression: observe.draw(expression) for expression in LOSSES},
        "runs": {line: observe.run(line, scratch) for line in RUNS},
        "packets": {line: observe.packets(line, scratch) for line in PACKETS},
        "links": {query: observe.link(query) for query in LINKS},
        "stored": STORED,
        "stored sources": {name: stored_source(folder / name) for name in STORED_SOURCES},
        "stored folder": stored_folder(folder, scratch),
    }
    sections = []
    for title, entries in promises.items():
        lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        sections.append(f'"{title}": {{\n{lines}\n}}')
    (folder / "promises.json").write_text("{\n" + ",\n".join(sections) + "\n}\n")
    (folder / "code.json").write_text(codec.code_to_json(codec.construction_2()))
    (folder / "link_defaults.json").write_text(json.dumps(asdict(Settings()), indent=1) + "\n")
    for name, line in STORED.items():
        observe.command(*(word.format(scratch) for word in line.split()))
        (folder / name).write_bytes((scratch / name).read_bytes())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        record(Path(sys.argv[1]), Path(scratch))
