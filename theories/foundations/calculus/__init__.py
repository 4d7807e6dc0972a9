"""Limits, derivatives and integrals of real functions, and the tactics that compute with them."""
