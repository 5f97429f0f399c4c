"""The store and its codec. Knows no mathematics. docs/cache.md describes the format."""
