"""What is slow to work out from the program's own source, kept on disk for as long as that is unchanged.

Notes hold listings, outlines and a parser's tables. That something is proved comes only from the kernel.
"""

from __future__ import annotations

import json
import os
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from typing import Any

from formal.cache import STARTED, cache_folder, make_room, may_recall
from formal.kernel.store import read_private, write_private


@cache
def _sources() -> bytes | None:
    """A digest of the program and its theories; None if the modules in memory may be older than the files."""
    digest = sha256()
    for package in ("formal", "theories", "case_studies"):
        root = os.path.dirname(getattr(find_spec(package), "origin", None) or "")
        files = sorted(
            os.path.join(folder, name)
            for folder, _, names in os.walk(root)
            for name in names
            if name.endswith((".py", ".toml"))
        )
        try:
            states = [os.stat(each) for each in files]
        except OSError:
            return None
        if not files or any(each.st_mtime > STARTED for each in states):
            return None
        # To read every file would take a tenth of a look-up. No edit leaves the time of change as it was.
        stamps = [(each.st_size, each.st_mtime_ns, each.st_ctime_ns) for each in states]
        digest.update(json.dumps([files, stamps]).encode())
    return digest.digest()


def noted(subject: str, find: Callable[[], Any], source: str | None = None) -> Any:
    """What `find` returns, as JSON would give it back: from the disk if it may be, and else found and kept.

    It is taken to depend on the whole program, unless `source` is all that it depends on.

    >>> noted("an example", lambda: (1, 2))
    [1, 2]
    """
    if (sources := _sources() if source is None else source.encode()) is None:
        return json.loads(json.dumps(find()))
    key = sha256(sources + json.dumps(subject).encode())
    file = cache_folder() / f"{key.hexdigest()}.note"

    def sealed(content: bytes) -> bytes:
        return sha256(key.digest() + content).hexdigest().encode() + b"\n" + content

    kept = (may_recall() and read_private(file)) or b""
    content = kept.partition(b"\n")[2]
    if kept != sealed(content):
        content = json.dumps(find()).encode()
        make_room(file.parent)
        write_private(file, sealed(content))
    return json.loads(content)
