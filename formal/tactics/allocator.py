"""Makes the solver's fresh contexts cheap, and the arrays of samples too."""

from __future__ import annotations

import ctypes
import sys

_TRIM_THRESHOLD, _MMAP_THRESHOLD, _MADV_HUGEPAGE = -1, -3, 14
_PAGE, _BLOCK, _BLOCKS = 4096, 30 << 20, 4


def keep_freed_memory() -> None:
    """Each context takes some megabytes, which glibc would hand back and fault in again: 10 ms a query."""
    if sys.platform == "linux" and (tune := getattr(libc := ctypes.CDLL(None), "mallopt", None)):
        if tune(_MMAP_THRESHOLD, 32 << 20) and tune(_TRIM_THRESHOLD, 128 << 20):
            _ask_for_huge_pages(libc)


def _ask_for_huge_pages(libc: ctypes.CDLL) -> None:
    """Even the first use of the heap is mostly faults, unless its pages are large. Unused ones are free."""
    libc.malloc.restype = ctypes.c_void_p
    blocks = [libc.malloc(ctypes.c_size_t(_BLOCK)) for _ in range(_BLOCKS)]
    for start in filter(None, blocks):
        libc.madvise(ctypes.c_void_p(start & -_PAGE), ctypes.c_size_t(_BLOCK + _PAGE), _MADV_HUGEPAGE)
        libc.free(ctypes.c_void_p(start))
