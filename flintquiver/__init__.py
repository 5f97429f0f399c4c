"""Exact BPS indices of quiver moduli spaces.

>>> import flintquiver as fq
>>> fq.coulomb_branch(fq.Quiver.cycle(4, 4, 4), dim=(1, 1, 1), fi=("1/2", "1/6", "-2/3"))
y^-2 + 2 + y^2 + OmS(1,1,1)

The names in `__all__` are the public interface. So is the submodule `steps`; the others are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from flintquiver.algebra.expression import Expression, Laurent, OmAtt, OmS, RationalFunction, from_dict, t, y
from flintquiver.errors import (
    BatchError,
    CacheError,
    CacheWarning,
    CompactnessWarning,
    DimensionVectorError,
    FlintquiverError,
    FlintquiverWarning,
    InconsistentDataError,
    InputError,
    InputWarning,
    InsufficientDataError,
    JobFileError,
    LongRunWarning,
    MissingExtraError,
    NonCompactError,
    OrientedCycleError,
    PolarizationError,
    QuiverError,
    RChargeError,
    ReadoutError,
    SizeLimitError,
    StabilityError,
    SurfaceError,
    TieError,
    TilingError,
    UncertainError,
    WallError,
)
from flintquiver.invariants.branches import abelian_stack_invariant, coulomb_branch, higgs_branch, stack_invariant
from flintquiver.limits import set_memory_limit, set_slow_route_limit, set_time_limit
from flintquiver.memo.location import use_cache
from flintquiver.progress import show_progress
from flintquiver.quivers.quiver import Quiver
from flintquiver.version import __version__

if TYPE_CHECKING:
    from flintquiver import steps
    from flintquiver.algebra.multiplier_formula import MultiplierFormula
    from flintquiver.batch.estimate import BatchEstimate, estimate_batch
    from flintquiver.batch.export import export_results
    from flintquiver.batch.results import read_results
    from flintquiver.batch.run import BatchSummary, run_batch
    from flintquiver.centers.numerical import Equilibria, Equilibrium
    from flintquiver.formats.plots import plot
    from flintquiver.formats.reading import LoadedProblem, load_problem, read_expression
    from flintquiver.geometry.sheaves import Surface, sheaf_index, sheaf_quiver
    from flintquiver.geometry.tilings import (
        Tiling,
        TilingSeries,
        crystal_series,
        ncdt_series,
        tiling_attractor,
        tiling_index,
    )
    from flintquiver.invariants.attractors import attractor_invariant, from_attractor
    from flintquiver.invariants.cache import (
        CacheImport,
        CacheInfo,
        CachePruning,
        CacheVerification,
        cache_info,
        clear_cache,
        export_cache,
        import_cache,
        prune_cache,
        verify_cache,
    )
    from flintquiver.invariants.central_charges import fi_from_central_charges
    from flintquiver.invariants.chamber_graph import Border, ChamberGraph, all_chambers
    from flintquiver.invariants.chambers import Chamber, ChamberMap, Wall, chambers
    from flintquiver.invariants.collinear import collinear_index, collinear_solutions, scaling_index, scaling_solutions
    from flintquiver.invariants.coulomb_index import coulomb_index
    from flintquiver.invariants.counting import framed_invariant, kac_polynomial
    from flintquiver.invariants.cross_check import CheckReport, check
    from flintquiver.invariants.cyclic import cyclic_single_centered, plain_cycle_values
    from flintquiver.invariants.generic import chi_y_genus, single_centered_invariants
    from flintquiver.invariants.inverse import solve_single_centered
    from flintquiver.invariants.multiplier import with_multiplier
    from flintquiver.invariants.mutation import Mutation, mutate, mutate_single_centered
    from flintquiver.invariants.printed_formula import (
        Breakdown,
        coulomb_breakdown,
        h_factor,
        h_factors,
        minimal_modification,
    )
    from flintquiver.invariants.scattering import (
        ScatteringDiagram,
        ScatteringRay,
        plane_curves_diagram,
        scattering_diagram,
    )
    from flintquiver.invariants.table import Table, table
    from flintquiver.invariants.trees import FlowTree, flow_trees
    from flintquiver.invariants.wall_crossing import wall_crossing
    from flintquiver.literal.coulomb import CoulombTerm

# These are imported on first use, so that a small computation does not wait for parts that it does not need.
_LOADED_ON_USE = {
    "algebra.multiplier_formula": ("MultiplierFormula",),
    "batch.estimate": ("BatchEstimate", "estimate_batch"),
    "batch.export": ("export_results",),
    "batch.results": ("read_results",),
    "batch.run": ("BatchSummary", "run_batch"),
    "centers.numerical": ("Equilibria", "Equilibrium"),
    "formats.plots": ("plot",),
    "formats.reading": ("LoadedProblem", "load_problem", "read_expression"),
    "geometry.sheaves": ("Surface", "sheaf_index", "sheaf_quiver"),
    "geometry.tilings": ("Tiling", "TilingSeries", "crystal_series", "ncdt_series", "tiling_attractor", "tiling_index"),
    "invariants.attractors": ("attractor_invariant", "from_attractor"),
    "invariants.cache": (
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
    ),
    "invariants.central_charges": ("fi_from_central_charges",),
    "invariants.chamber_graph": ("Border", "ChamberGraph", "all_chambers"),
    "invariants.chambers": ("Chamber", "ChamberMap", "Wall", "chambers"),
    "invariants.collinear": ("collinear_index", "collinear_solutions", "scaling_index", "scaling_solutions"),
    "invariants.coulomb_index": ("coulomb_index",),
    "invariants.counting": ("framed_invariant", "kac_polynomial"),
    "invariants.cross_check": ("CheckReport", "check"),
    "invariants.cyclic": ("cyclic_single_centered", "plain_cycle_values"),
    "invariants.generic": ("chi_y_genus", "single_centered_invariants"),
    "invariants.inverse": ("solve_single_centered",),
    "invariants.multiplier": ("with_multiplier",),
    "invariants.mutation": ("Mutation", "mutate", "mutate_single_centered"),
    "invariants.printed_formula": ("Breakdown", "coulomb_breakdown", "h_factor", "h_factors", "minimal_modification"),
    "invariants.scattering": ("ScatteringDiagram", "ScatteringRay", "plane_curves_diagram", "scattering_diagram"),
    "invariants.table": ("Table", "table"),
    "invariants.trees": ("FlowTree", "flow_trees"),
    "invariants.wall_crossing": ("wall_crossing",),
    "literal.coulomb": ("CoulombTerm",),
}

__all__ = [
    "BatchError",
    "BatchEstimate",
    "BatchSummary",
    "Border",
    "Breakdown",
    "CacheError",
    "CacheImport",
    "CacheInfo",
    "CachePruning",
    "CacheVerification",
    "CacheWarning",
    "Chamber",
    "ChamberGraph",
    "ChamberMap",
    "CheckReport",
    "CompactnessWarning",
    "CoulombTerm",
    "DimensionVectorError",
    "Equilibria",
    "Equilibrium",
    "Expression",
    "FlintquiverError",
    "FlintquiverWarning",
    "FlowTree",
    "InconsistentDataError",
    "InputError",
    "InputWarning",
    "InsufficientDataError",
    "JobFileError",
    "Laurent",
    "LoadedProblem",
    "LongRunWarning",
    "MissingExtraError",
    "MultiplierFormula",
    "Mutation",
    "NonCompactError",
    "OmAtt",
    "OmS",
    "OrientedCycleError",
    "PolarizationError",
    "Quiver",
    "QuiverError",
    "RChargeError",
    "RationalFunction",
    "ReadoutError",
    "ScatteringDiagram",
    "ScatteringRay",
    "SizeLimitError",
    "StabilityError",
    "Surface",
    "SurfaceError",
    "Table",
    "TieError",
    "Tiling",
    "TilingError",
    "TilingSeries",
    "UncertainError",
    "Wall",
    "WallError",
    "__version__",
    "abelian_stack_invariant",
    "all_chambers",
    "attractor_invariant",
    "cache_info",
    "chambers",
    "check",
    "chi_y_genus",
    "clear_cache",
    "collinear_index",
    "collinear_solutions",
    "coulomb_branch",
    "coulomb_breakdown",
    "coulomb_index",
    "crystal_series",
    "cyclic_single_centered",
    "estimate_batch",
    "export_cache",
    "export_results",
    "fi_from_central_charges",
    "flow_trees",
    "framed_invariant",
    "from_attractor",
    "from_dict",
    "h_factor",
    "h_factors",
    "higgs_branch",
    "import_cache",
    "kac_polynomial",
    "load_problem",
    "minimal_modification",
    "mutate",
    "mutate_single_centered",
    "ncdt_series",
    "plain_cycle_values",
    "plane_curves_diagram",
    "plot",
    "prune_cache",
    "read_expression",
    "read_results",
    "run_batch",
    "scaling_index",
    "scaling_solutions",
    "scattering_diagram",
    "set_memory_limit",
    "set_slow_route_limit",
    "set_time_limit",
    "sheaf_index",
    "sheaf_quiver",
    "show_progress",
    "single_centered_invariants",
    "solve_single_centered",
    "stack_invariant",
    "steps",
    "t",
    "table",
    "tiling_attractor",
    "tiling_index",
    "use_cache",
    "verify_cache",
    "wall_crossing",
    "with_multiplier",
    "y",
]


def __getattr__(name: str) -> Any:
    if name == "steps":
        return import_module(f"{__name__}.steps")
    for module, names in _LOADED_ON_USE.items():
        if name in names:
            value = globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
            return value
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
