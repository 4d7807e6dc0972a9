"""The decision procedures."""
