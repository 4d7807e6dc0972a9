"""Proof-checked dependability analysis."""
