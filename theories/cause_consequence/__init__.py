"""Cause-consequence diagrams: decision boxes over block diagrams, their paths and outcome classes."""
