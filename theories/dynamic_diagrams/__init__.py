"""Dynamic reliability block diagrams: the algebra of failure times, structures and spares."""
