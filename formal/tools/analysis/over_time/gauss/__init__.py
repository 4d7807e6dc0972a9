"""Proved areas under any smooth formula, by Gauss's rules of quadrature and a proved bound on their error."""
