"""Writing a result to a file without destroying anything that a user made or changed."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path

from formal.cli.output import stop

_STAMP = b"<!-- Written by formal, and replaced by it only while unchanged: %s -->\n"


def _stamp(content: bytes) -> bytes:
    return _STAMP % hashlib.sha256(content).hexdigest()[:16].encode()


def stamped(markup: str) -> str:
    """SVG or HTML with a last line by which `save` knows it again."""
    return markup + _stamp(markup.encode()).decode()


def save(path: Path, text: str) -> None:
    """Write a new file, or replace a stamped one that nobody has edited. Anything else ends the command."""
    content = text.encode()
    try:
        if not os.path.lexists(path):
            _create(path, content)
            return
        old = path.read_bytes() if path.is_file() else None
        if old == content:
            return
        length = len(_stamp(b""))
        if old is None or old[-length:] != _stamp(old[:-length]):
            stop(f"{path} exists, and is not as this tool wrote it; choose another name or remove it")
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}")
        _create(draft, content)
        draft.replace(target)
    except OSError as error:
        stop(f"cannot write {path}: {error.strerror}")


def _create(path: Path, content: bytes) -> None:
    file = path.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()  # half a file would later pass for the user's own
        raise
