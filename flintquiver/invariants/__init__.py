"""The public functions. Each checks its input once, chooses a route and returns a result."""
