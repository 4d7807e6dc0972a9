"""Where checked theorems are kept between commands, and whether they may be recalled just now."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_fresh_blocks = 0


def cache_folder() -> Path:
    """`FORMAL_CACHE_DIR`, or else the user's cache folder. The kernel makes it when it first writes."""
    if chosen := os.environ.get("FORMAL_CACHE_DIR"):
        return Path(os.path.expanduser(chosen))
    from platformdirs import user_cache_path

    return user_cache_path("formal")


def may_recall() -> bool:
    """False within `fresh`, and if `FORMAL_FRESH` is set to anything but 0."""
    return not _fresh_blocks and os.environ.get("FORMAL_FRESH", "") in ("", "0")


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
