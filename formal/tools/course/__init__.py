"""The course: its lessons as pages and notebooks, their exercises, and the marking of what is handed in."""
