"""What a user can observe of a release. Only released names are used, so this runs on any commit."""

import contextlib
import hashlib
import inspect
import io
import json
import re
import shutil
from urllib.parse import parse_qsl

import numpy as np
from PIL import Image
from streamlit.testing.v1 import AppTest

import channel
import codec
import erasure2d
from erasure2d.cli import main

PACKAGES = {"channel": channel, "codec": codec, "erasure2d": erasure2d}
PAGE = "from erasure2d.ui.app import main\nmain()"  # AppTest cannot run the st.App in streamlit_app.py


def digest(array):
    return hashlib.sha256(repr(np.shape(array)).encode() + np.ascontiguousarray(array).tobytes()).hexdigest()[:16]


def evaluate(expression):
    return eval(expression, {**PACKAGES, "np": np})


def parameters(function):
    """[name, kind, default] for each parameter; None if `function` is no callable with a signature."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[each.name, each.kind.name, None if each.default is each.empty else repr(each.default)] for each in found]


def members(cls):
    """The plain-named members that our own classes give to `cls`, less those that a docstring calls not released."""
    ours = [base for base in cls.__mro__ if base.__module__.split(".")[0] in PACKAGES]
    names = {name for base in ours for name in (*vars(base), *vars(base).get("__annotations__", ()))}
    names |= {name for base in ours for name in re.findall(r"self\.(\w+)(?:: [^=]+)? = ", inspect.getsource(base))}
    for base in ours:
        names -= set(re.findall(r"`(\w+)`", (base.__doc__ or "").partition("Not released")[2]))
    return sorted(name for name in names if not name.startswith("_"))


def command(*words):
    """What the command prints."""
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.suppress(SystemExit):
        assert main([str(word) for word in words]) == 0
    return output.getvalue()


def flags(subcommand):
    return sorted(set(re.findall(r"^  (?:-h, )?(--[\w-]+)", command(subcommand, "--help"), re.MULTILINE)))


def run(line, folder):
    """The scene that `erasure2d run` gives, whichever decoder restores what."""
    command("run", *line.split(), "--out", folder)
    report = json.loads((folder / "report.json").read_text())
    return {
        "packets": [report["packets_lost"], report["packets_sent"]],
        "tile": report["settings"]["tile"],
        "damaged": digest(Image.open(folder / "damaged.png")),
        "code": hashlib.sha256(json.dumps(report["code"]).encode()).hexdigest()[:16],
    }


def packets(line, folder):
    """A digest of the bytes that `erasure2d encode` writes."""
    command("encode", *line.split(), "--out", folder / "packets")
    return hashlib.sha256((folder / "packets").read_bytes()).hexdigest()[:16]


def draw(expression):
    loss, shape = evaluate(expression), (23, 31, 3)
    sent = np.arange(np.prod(shape)).reshape(shape) % 7 > 0
    return [digest(loss.mask(shape)), digest(loss.mask(shape, 12, sent=sent))]


def taps(expression):
    return json.loads(codec.code_to_json(evaluate(expression)))


def link(query):
    """The packets lost and sent in the scene of a link, which must open without a complaint."""
    page = AppTest.from_string(PAGE, default_timeout=300)
    page.query_params.update({"trials": "5", **dict(parse_qsl(query))})  # the curves play no part in the scene
    page.run()
    assert not page.exception
    assert not page.error
    assert not any("unusable" in warning.value for warning in page.warning)
    if page.session_state["view"] != "budget":  # which has packets of its own
        page.session_state["view"] = "repair"
        page.run()
    text = " ".join(alert.value for alert in (*page.success, *page.info, *page.warning))
    return [int(count.replace(",", "")) for count in re.search(r"([\d,]+) of ([\d,]+) packets lost", text).groups()]


def opened(file, packet_size):
    """What a receiver makes of a file of packets. Decoders may round a lossy picture differently."""
    data, receiver = file.read_bytes(), erasure2d.Receiver()
    for start in range(0, len(data), packet_size):
        assert receiver.feed(data[start : start + packet_size])
    pixels = receiver.restored
    return {
        "identity": receiver.identity,
        "complete": receiver.complete,
        "shape": list(pixels.shape),
        "exact pixels": digest(pixels) if receiver.exact else None,
        "means of rows": [round(float(rows.mean()), 1) for rows in np.array_split(pixels, 6)],
    }


def resumed(release, scratch):
    """The files in a copy of a release's folder after its later packets: the bytes of each, or a PNG's shape."""
    copy = shutil.copytree(release / "received", scratch / "resumed")
    command("decode", release / "later.bin", "--out", copy)
    files = {path.name: hashlib.sha256(path.read_bytes()).hexdigest()[:16] for path in sorted(copy.iterdir())}
    last = max(files)  # the picture on a budget, which decoders may round differently
    return files | {last: list(erasure2d.load_picture(copy / last).shape)}
