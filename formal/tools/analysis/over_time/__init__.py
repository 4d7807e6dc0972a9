"""Measures of how the failure probability runs over time: its average, its slope, and its inverse."""
