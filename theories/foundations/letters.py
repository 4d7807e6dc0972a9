"""The letters that stand for numbers throughout the library.

A theory that means something else by one of them declares its own, at its head.
"""

from formal.tactics import INT, REAL, Vars

a, b, c, d, l, q, r, t, x, y, z, delta, eps = Vars("a b c d l q r t x y z delta eps", REAL)
i, j, k, n = Vars("i j k n", INT)

__all__ = [
    "a", "b", "c", "d", "delta", "eps", "i", "j", "k", "l", "n", "q", "r", "t", "x", "y", "z",
]  # fmt: skip
