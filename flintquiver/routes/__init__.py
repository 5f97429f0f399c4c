"""The routes to each invariant. A route turns a checked request into a plan: a cost, and a way to run it."""
