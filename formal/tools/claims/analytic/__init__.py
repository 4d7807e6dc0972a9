"""Deciding claims with ln and real powers, sums and families for all n, integrals, derivatives and limits."""
