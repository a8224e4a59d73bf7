"""The HTTP routes. They check and convert; sessions and the engine do the work."""
