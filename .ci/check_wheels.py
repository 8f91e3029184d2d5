"""Whether the dependencies install without a compiler elsewhere. Run it by hand when they change.

pip judges markers by the machine that it runs on, so ours are judged here. It also prefers a newer
source release to an older wheel, so each platform must get the versions that this machine gets.
"""

import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from packaging.requirements import Requirement

PLATFORMS = {
    ("win32", "AMD64"): ["win_amd64"],
    ("darwin", "arm64"): ["macosx_14_0_arm64"],
    ("darwin", "x86_64"): ["macosx_14_0_x86_64"],
    ("linux", "aarch64"): ["manylinux2014_aarch64", *(f"manylinux_2_{minor}_aarch64" for minor in range(17, 37))],
}


def resolve(requirements: list[str], tags: list[str]) -> dict[str, str]:
    with tempfile.TemporaryDirectory() as target:
        options = [
            "--dry-run",
            "--quiet",
            "--report=-",
            "--ignore-installed",
            "--only-binary=:all:",
            "--target",
            target,
        ]
        words = [sys.executable, "-m", "pip", "install", *options, *(f"--platform={tag}" for tag in tags)]
        report = json.loads(subprocess.check_output([*words, *requirements]))
    return {entry["metadata"]["name"].lower(): entry["metadata"]["version"] for entry in report["install"]}


if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
    behind = {}
    for (system, machine), tags in PLATFORMS.items():
        wanted = [
            f"{each.name}{each.specifier}"
            for each in map(Requirement, project["dependencies"])
            if not each.marker or each.marker.evaluate({"sys_platform": system, "platform_machine": machine})
        ]
        newest, found = resolve(wanted, []), resolve(wanted, tags)
        behind[system, machine] = {name: found[name] for name in found if found[name] != newest.get(name, found[name])}
        print(f"{system} {machine}: {len(found)} wheels; older than the newest release: {behind[system, machine]}")
    sys.exit(any(behind.values()))
