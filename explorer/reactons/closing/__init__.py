"""Which reactions must conserve the reactons, and what their molecules hold."""
