"""Writing a set of files into a folder without destroying anything that a user made or changed.

A manifest in the folder records what was written. Only a file that still matches it is replaced or removed.
"""

from __future__ import annotations

import hashlib
import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

MANIFEST = ".formal-book.json"
_MOST_NAMED = 5


class Occupied(Exception):
    """A file is in the way that is not as this tool wrote it."""


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _recorded(folder: Path) -> dict[str, list[str]]:
    """For each file, the digests of what this tool may have left there."""
    path = folder / MANIFEST
    if not os.path.lexists(path):
        return {}
    try:
        files = json.loads(path.read_bytes())["files"]
        return {name: [*map(str, digests)] for name, digests in files.items() if Path(name).name == name}
    except (ValueError, KeyError, TypeError, AttributeError):
        raise Occupied(f"{path} is not as this tool wrote it; choose another folder") from None


def _is_ours(path: Path, recorded: Mapping[str, list[str]]) -> bool:
    is_plain = path.name in recorded and path.is_file() and not path.is_symlink()
    return is_plain and _digest(path.read_bytes()) in recorded[path.name]


def require_room(folder: Path, names: Iterable[str]) -> None:
    """Raise `Occupied` or `OSError` unless these files can be written there. Nothing is changed."""
    existing = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
    if not existing.is_dir():
        raise Occupied(f"{existing} is not a folder")
    recorded = _recorded(folder)
    taken = [
        name for name in names if os.path.lexists(folder / name) and not _is_ours(folder / name, recorded)
    ]
    if taken:
        listed = ", ".join(taken[:_MOST_NAMED]) + f" and {len(taken) - _MOST_NAMED} more" * (
            len(taken) > _MOST_NAMED
        )
        raise Occupied(
            f"{folder} holds {listed}, which this tool did not write or which has been edited since. "
            "Nothing was written. Choose another folder, or move what is in the way."
        )
    tempfile.TemporaryFile(dir=existing).close()


def _replace(path: Path, content: bytes) -> None:
    draft = path.with_name(f".{path.name}.{os.urandom(6).hex()}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_all(folder: Path, files: Mapping[str, str]) -> None:
    """Write the files, and remove the unedited ones of an earlier run that are no longer among them.

    >>> with tempfile.TemporaryDirectory() as place:
    ...     write_all(Path(place), {"a.html": "one"})
    ...     write_all(Path(place), {"b.html": "two"})
    ...     sorted(os.listdir(place))
    ['.formal-book.json', 'b.html']
    """
    require_room(folder, files)
    folder.mkdir(parents=True, exist_ok=True)
    contents = {name: text.encode() for name, text in files.items()}
    before, after = _recorded(folder), {name: [_digest(content)] for name, content in contents.items()}

    def record(digests: Mapping[str, list[str]]) -> None:
        _replace(folder / MANIFEST, json.dumps({"files": digests}, indent=1).encode())

    # Old and new both count as ours until all is written, so that a run that is cut short can be repeated.
    record({name: before.get(name, []) + after.get(name, []) for name in before | after})
    for name, content in contents.items():
        _replace(folder / name, content)
    for name in before.keys() - after.keys():
        if _is_ours(folder / name, before):
            (folder / name).unlink()
    record(after)
