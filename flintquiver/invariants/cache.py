"""The public functions that look after the cache. Pickles name their result types through this module.

`memo` knows no mathematics, so the kinds of entry that `verify_cache` computes again are brought in here.
"""

import flintquiver.engine.kinds  # noqa: F401
from flintquiver.memo.reports import CacheImport, CacheInfo, CachePruning, CacheVerification
from flintquiver.memo.upkeep import cache_info, clear_cache, export_cache, import_cache, prune_cache, verify_cache

__all__ = [
    "CacheImport",
    "CacheInfo",
    "CachePruning",
    "CacheVerification",
    "cache_info",
    "clear_cache",
    "export_cache",
    "import_cache",
    "prune_cache",
    "verify_cache",
]
