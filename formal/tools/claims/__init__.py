"""Claim in, verdict out: `prove`, `equiv` and `simplify`."""
