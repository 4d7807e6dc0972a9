"""The theory of dependability: every general theorem, proved on first use."""
