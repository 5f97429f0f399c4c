"""From users' text to matrices and values. Knows no quiver. docs/formats.md lists what is read."""
