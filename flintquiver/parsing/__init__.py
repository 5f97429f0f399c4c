"""From users' text to the entries of a matrix. Knows no quiver. docs/formats.md lists what is read."""
