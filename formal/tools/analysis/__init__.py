"""Model in, theorem out. `theories.analysis` is this package's public face."""
