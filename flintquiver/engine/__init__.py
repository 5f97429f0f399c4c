"""The memoized dynamic program: each sub-quiver is solved once, kept in the cache, and reused by every larger one."""
