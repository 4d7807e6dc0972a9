"""Reliability block diagrams: any nesting of series and parallel, and its dual fault tree."""
