"""Availability of repairable components, and of diagrams and fault trees built from them."""
