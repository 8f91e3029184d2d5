"""Writing output files whole or not at all, and never over an input."""

import os
import uuid
from collections.abc import Iterable
from pathlib import Path


def check_targets(targets: Iterable[Path], inputs: Iterable[Path | None]) -> None:
    sources = [source for source in inputs if source is not None and source.exists()]
    for target in map(Path.resolve, targets):  # "new/.." leads somewhere even before "new" is made
        if target.is_dir():
            raise ValueError(f"{str(target)!r} is a folder, so it cannot be written; choose another --out")
        if target.exists() and any(target.samefile(source) for source in sources):
            raise ValueError(f"{str(target)!r} is an input and would be overwritten; choose another --out")


def write_files(contents: dict[Path, bytes]) -> None:
    """No target is touched until every file is on disk under a temporary name beside it."""
    drafts = {target: target.with_name(f".{uuid.uuid4().hex}.part") for target in contents}
    for target in contents:
        target.parent.mkdir(parents=True, exist_ok=True)
    try:
        for target, draft in drafts.items():
            with draft.open("xb") as file:
                file.write(contents[target])
                file.flush()
                os.fsync(file.fileno())
        for target, draft in drafts.items():
            draft.replace(target)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
