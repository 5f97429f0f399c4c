"""One module for each kind of picture, and their shared style. Only `formats.plots` imports them, on first use."""
