"""Jobs, workers and resuming."""
