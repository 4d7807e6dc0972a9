"""Claims as plain data: reading them, writing them, and evaluating them at a point. Nothing here proves."""
