"""Untrusted algorithms on Boolean circuits: they prepare the count rule's work, and read its diagrams."""
