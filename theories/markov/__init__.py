"""Markov processes over guarded commands: Kolmogorov's equation, and the measures that follow from it."""
