"""Programs, commands, links and files of every release still work. Additions pass; changes do not."""

import csv
import inspect
import json
import re
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest

import codec
from erasure2d import load_picture, sample_picture, thumbnail
from erasure2d.ui.state.settings import Settings

from . import observe

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/promises.json"))
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def promised(release, section):
    """Nothing, if that release had no such section."""
    return json.loads((release / "promises.json").read_text()).get(section, {})


def each(section):
    """A promise that several releases make alike is tested once."""
    cases = {}
    for release in RELEASES:
        for key, value in promised(release, section).items():
            cases.setdefault((key, json.dumps(value)), pytest.param(key, value, id=f"{release.name} {key}"))
    return pytest.mark.parametrize(("key", "recorded"), list(cases.values()))


@every_release
def test_names_and_signatures(release):
    for name, recorded in promised(release, "names").items():
        package, public, *member = name.split(".")
        assert public in observe.PACKAGES[package].__all__
        if member:
            assert member[0] in observe.members(observe.evaluate(f"{package}.{public}")), name
        if recorded is None:
            continue
        now = observe.parameters(observe.evaluate(name))
        positional = [entry for entry in recorded if entry[1] != "KEYWORD_ONLY"]
        assert now[: len(positional)] == positional, name
        assert all(entry in now for entry in recorded), name
        assert all(entry[2] is not None for entry in now if entry not in recorded), f"{name} needs a new argument"


@each("constants")
def test_constants(key, recorded):
    assert observe.evaluate(key) == recorded


@pytest.mark.parametrize(
    "name",
    ["codec.ConstructionError", "codec.SearchTooLargeError", "erasure2d.PictureError", "erasure2d.TooLargeError"],
)
def test_errors_are_value_errors(name):
    assert ValueError in inspect.getmro(observe.evaluate(name))


@each("flags")
def test_flags(key, recorded):
    assert set(recorded) <= set(observe.flags(key))


@each("taps")
def test_taps(key, recorded):
    assert observe.taps(key) == recorded


@each("draws")
def test_loss_draws(key, recorded):
    assert observe.draw(key) == recorded


@each("runs")
def test_commands_give_the_same_scene(key, recorded, tmp_path):
    assert observe.run(key, tmp_path) == recorded


@each("packets")
def test_commands_give_the_same_packets(key, recorded, tmp_path):
    assert observe.packets(key, tmp_path) == recorded


@pytest.mark.parametrize(
    "stored", sorted(Path(__file__).parent.glob("*/packets.bin")), ids=lambda path: path.parent.name
)
def test_stored_packets_open(stored, tmp_path):
    assert "bit for bit" in observe.command("decode", stored, "--out", tmp_path / "cat.png")
    assert np.array_equal(load_picture(tmp_path / "cat.png"), thumbnail(sample_picture("cat")))


@pytest.mark.parametrize(
    "stored", sorted(Path(__file__).parent.glob("*/*.packets")), ids=lambda path: f"{path.parent.name} {path.name}"
)
def test_stored_packets_of_version_2_open(stored):
    recorded = promised(stored.parent, "stored sources")[stored.name]
    before, now = recorded["opened"], observe.opened(stored, recorded["packet size"])
    assert now.pop("means of rows") == pytest.approx(before.pop("means of rows"), abs=0.2)
    assert now == before


@pytest.mark.parametrize(
    "release", [release for release in RELEASES if promised(release, "stored folder")], ids=lambda folder: folder.name
)
def test_a_stored_folder_is_completed_from_its_kept_packets(release, tmp_path):
    assert len(list((release / "received").glob("*.incomplete.packets"))) == 2
    files = observe.resumed(release, tmp_path)
    assert files == promised(release, "stored folder")
    assert [name for name in files if "incomplete" in name] == []


@pytest.mark.medium
@each("links")
def test_links_give_the_same_scene(key, recorded):
    assert observe.link(key) == recorded


@every_release
def test_link_defaults(release):
    """Links leave defaults out, so none of these may ever change, but for the rivals that Compare opens with."""
    defaults = json.loads((release / "link_defaults.json").read_text())
    defaults.pop("schemes", None)
    assert asdict(Settings()).items() >= defaults.items()


def figures_in(sentence):
    return re.findall(r"\d[\d,.]*", sentence), "bit for bit" in sentence


def stored_and_new(release, name, folder):
    observe.command(*(word.format(folder) for word in promised(release, "stored")[name].split()))
    return (release / name).read_text(), (folder / name).read_text()


@every_release
def test_a_stored_code_opens(release):
    assert codec.code_from_json((release / "code.json").read_bytes()) == codec.construction_2()


@every_release
def test_a_stored_report_keeps_its_meaning(release, tmp_path):
    stored, new = map(json.loads, stored_and_new(release, "report.json", tmp_path))
    assert codec.code_from_json(json.dumps(stored["code"])) == codec.default_code()
    assert new["decode_seconds"] > 0 < stored.pop("decode_seconds")
    assert figures_in(new["verdict"]) == figures_in(stored.pop("verdict"))  # its words may change
    before, after = stored.pop("picture_packets"), new["picture_packets"]
    assert after["paper"] >= before["paper"]  # a decoder may restore more
    assert after | {"paper": before["paper"], "exact": after["exact"] + after["paper"] - before["paper"]} == before
    for key, value in stored.items():
        assert new[key] == (pytest.approx(value) if key in ("damaged", "restored") else value), key


@pytest.mark.slow
@every_release
def test_a_stored_sweep_keeps_its_meaning(release, tmp_path):
    stored, new = (list(csv.DictReader(text.splitlines())) for text in stored_and_new(release, "sweep.csv", tmp_path))
    assert list(new[0])[: len(stored[0])] == list(stored[0])
    now = {(row["scheme"], row["x"]): row for row in new}
    for before in stored:
        after = now[before["scheme"], before["x"]]
        same = ["format_version", "against", "limit", "trials"]
        if before["scheme"] == "paper":  # a decoder may restore more
            assert float(after["left_lost"]) <= float(before["left_lost"])
        else:
            same += ["whole", "left_lost"]
        assert [after[column] for column in same] == [before[column] for column in same]
