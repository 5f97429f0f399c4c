"""Every kind of cache entry. A kind is declared where it is computed, and importing that module enters it in KINDS."""

import flintquiver.centers.stored
import flintquiver.engine.generic
import flintquiver.engine.higgs
import flintquiver.engine.higgs_pieces
import flintquiver.engine.indices
import flintquiver.engine.point_counts
import flintquiver.engine.subquivers
import flintquiver.literal.h_factors  # noqa: F401
from flintquiver.memo.entry import KINDS

__all__ = ["KINDS"]
