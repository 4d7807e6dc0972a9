"""Where checked theorems are kept between commands, and whether they may be recalled just now."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

#: No theory had been read before this time.
STARTED = time.time()
#: What a trust report says of a theorem that rests on the disk.
RECALLED = "recalled, in whole or part, from the checked library on disk; --fresh proves it all anew"
MOST_FILES = 12_000
_OWN_FILE = r"[0-9a-f]{64}\.(theorem|note)|[0-9a-f]{16}\.draft"
_fresh_blocks = 0


def cache_folder() -> Path:
    """`FORMAL_CACHE_DIR`, or else the user's cache folder. The kernel makes it when it first writes."""
    if chosen := os.environ.get("FORMAL_CACHE_DIR"):
        return Path(os.path.expanduser(chosen))
    from platformdirs import user_cache_path

    return user_cache_path("formal")


@cache  # once in a process
def make_room(folder: Path) -> None:
    """If old releases and models have filled the folder, delete the half that was used longest ago."""
    with suppress(OSError):
        if len(names := os.listdir(folder)) > MOST_FILES:
            own = {folder / name: (folder / name).stat() for name in names if re.fullmatch(_OWN_FILE, name)}
            by_age = sorted(own, key=lambda file: max(own[file].st_atime, own[file].st_mtime))
            for file in by_age[: -MOST_FILES // 2]:
                file.unlink(missing_ok=True)


def is_first_run() -> bool:
    """Whether the folder has nothing yet."""
    with suppress(OSError), os.scandir(cache_folder()) as files:
        return next(files, None) is None
    return True


def may_recall() -> bool:
    """False within `fresh`, and if `FORMAL_FRESH` is set to anything but 0."""
    return not _fresh_blocks and os.environ.get("FORMAL_FRESH", "") in ("", "0")


def may_share_solver() -> bool:
    """False within `fresh`, so that what a command vouches for does not hang on the order of its proofs."""
    return not _fresh_blocks


@contextmanager
def fresh() -> Iterator[None]:
    """A block, or a function, that recalls nothing. What it proves is still kept for others.

    >>> with fresh():
    ...     may_recall()
    False
    """
    global _fresh_blocks
    _fresh_blocks += 1
    try:
        yield
    finally:
        _fresh_blocks -= 1
