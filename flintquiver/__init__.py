"""Exact BPS indices of quiver moduli spaces.

>>> import flintquiver as fq
>>> fq.coulomb_branch(fq.Quiver.cycle(4, 4, 4), dim=(1, 1, 1), fi=("1/2", "1/6", "-2/3"))
y^-2 + 2 + y^2 + OmS(1,1,1)

The names in `__all__` are the public interface. So is the submodule `steps`; the others are not.
"""

import ast
from importlib import import_module
from typing import TYPE_CHECKING, Any

from flintquiver.algebra.expression import (
    Expression as Expression,
    Laurent as Laurent,
    OmAtt as OmAtt,
    OmS as OmS,
    RationalFunction as RationalFunction,
    from_dict as from_dict,
    t as t,
    y as y,
)
from flintquiver.errors import (
    BatchError as BatchError,
    CacheError as CacheError,
    CacheWarning as CacheWarning,
    CompactnessWarning as CompactnessWarning,
    DimensionVectorError as DimensionVectorError,
    FlintquiverError as FlintquiverError,
    FlintquiverWarning as FlintquiverWarning,
    InconsistentDataError as InconsistentDataError,
    InputError as InputError,
    InputWarning as InputWarning,
    InsufficientDataError as InsufficientDataError,
    JobFileError as JobFileError,
    LongRunWarning as LongRunWarning,
    MissingExtraError as MissingExtraError,
    NonCompactError as NonCompactError,
    OrientedCycleError as OrientedCycleError,
    PolarizationError as PolarizationError,
    QuiverError as QuiverError,
    RChargeError as RChargeError,
    ReadoutError as ReadoutError,
    SizeLimitError as SizeLimitError,
    StabilityError as StabilityError,
    SurfaceError as SurfaceError,
    TieError as TieError,
    TilingError as TilingError,
    UncertainError as UncertainError,
    WallError as WallError,
)
from flintquiver.invariants.branches import (
    abelian_stack_invariant as abelian_stack_invariant,
    coulomb_branch as coulomb_branch,
    higgs_branch as higgs_branch,
    stack_invariant as stack_invariant,
)
from flintquiver.limits import (
    set_memory_limit as set_memory_limit,
    set_slow_route_limit as set_slow_route_limit,
    set_time_limit as set_time_limit,
)
from flintquiver.memo.location import use_cache as use_cache
from flintquiver.progress import show_progress as show_progress
from flintquiver.quivers.quiver import Quiver as Quiver
from flintquiver.version import __version__ as __version__

# A frozen program, or an install of .pyc files alone, has no source to read.
_SOURCE = getattr(__spec__.loader, "get_source", lambda name: None)(__name__)

# The imports in this file are the one list of public names. Those below are carried out on first use, so that a small
# computation does not wait for parts that it does not need. Without the source they are carried out at once.
if TYPE_CHECKING or not _SOURCE:
    from flintquiver import steps as steps
    from flintquiver.algebra.multiplier_formula import MultiplierFormula as MultiplierFormula
    from flintquiver.algebra.read_outs import ReadOuts as ReadOuts
    from flintquiver.batch.estimate import BatchEstimate as BatchEstimate, estimate_batch as estimate_batch
    from flintquiver.batch.export import export_results as export_results
    from flintquiver.batch.results import read_results as read_results
    from flintquiver.batch.run import BatchSummary as BatchSummary, run_batch as run_batch
    from flintquiver.centers.numerical import Equilibria as Equilibria, Equilibrium as Equilibrium
    from flintquiver.formats.plots import plot as plot
    from flintquiver.formats.reading import (
        LoadedProblem as LoadedProblem,
        load_problem as load_problem,
        read_expression as read_expression,
    )
    from flintquiver.geometry.moduli.space import ModuliSpace as ModuliSpace
    from flintquiver.geometry.sheaves import (
        Surface as Surface,
        sheaf_index as sheaf_index,
        sheaf_quiver as sheaf_quiver,
    )
    from flintquiver.geometry.tilings import (
        Tiling as Tiling,
        TilingSeries as TilingSeries,
        crystal_series as crystal_series,
        ncdt_series as ncdt_series,
        tiling_attractor as tiling_attractor,
        tiling_index as tiling_index,
    )
    from flintquiver.invariants.attractors import (
        attractor_invariant as attractor_invariant,
        from_attractor as from_attractor,
    )
    from flintquiver.invariants.cache import (
        CacheImport as CacheImport,
        CacheInfo as CacheInfo,
        CachePruning as CachePruning,
        CacheVerification as CacheVerification,
        cache_info as cache_info,
        clear_cache as clear_cache,
        export_cache as export_cache,
        import_cache as import_cache,
        prune_cache as prune_cache,
        verify_cache as verify_cache,
    )
    from flintquiver.invariants.central_charges import fi_from_central_charges as fi_from_central_charges
    from flintquiver.invariants.chamber_graph import (
        Border as Border,
        ChamberGraph as ChamberGraph,
        all_chambers as all_chambers,
    )
    from flintquiver.invariants.chambers import (
        Chamber as Chamber,
        ChamberMap as ChamberMap,
        Wall as Wall,
        chambers as chambers,
    )
    from flintquiver.invariants.collinear import (
        collinear_index as collinear_index,
        collinear_solutions as collinear_solutions,
        scaling_index as scaling_index,
        scaling_solutions as scaling_solutions,
    )
    from flintquiver.invariants.coulomb_index import coulomb_index as coulomb_index
    from flintquiver.invariants.counting import framed_invariant as framed_invariant, kac_polynomial as kac_polynomial
    from flintquiver.invariants.cross_check import CheckReport as CheckReport, check as check
    from flintquiver.invariants.cyclic import (
        cyclic_single_centered as cyclic_single_centered,
        plain_cycle_values as plain_cycle_values,
    )
    from flintquiver.invariants.generic import (
        chi_y_genus as chi_y_genus,
        single_centered_invariants as single_centered_invariants,
    )
    from flintquiver.invariants.inverse import solve_single_centered as solve_single_centered
    from flintquiver.invariants.multiplier import with_multiplier as with_multiplier
    from flintquiver.invariants.mutation import (
        Mutation as Mutation,
        mutate as mutate,
        mutate_single_centered as mutate_single_centered,
    )
    from flintquiver.invariants.printed_formula import (
        Breakdown as Breakdown,
        coulomb_breakdown as coulomb_breakdown,
        h_factor as h_factor,
        h_factors as h_factors,
        minimal_modification as minimal_modification,
    )
    from flintquiver.invariants.scattering import (
        ScatteringDiagram as ScatteringDiagram,
        ScatteringRay as ScatteringRay,
        plane_curves_diagram as plane_curves_diagram,
        scattering_diagram as scattering_diagram,
    )
    from flintquiver.invariants.table import Table as Table, table as table
    from flintquiver.invariants.trees import FlowTree as FlowTree, flow_trees as flow_trees
    from flintquiver.invariants.wall_crossing import wall_crossing as wall_crossing
    from flintquiver.literal.coulomb import CoulombTerm as CoulombTerm

    if not TYPE_CHECKING:
        _NOT_PUBLIC = {"ast", "import_module", "TYPE_CHECKING", "Any"}
        _NOT_PUBLIC |= {name for name, value in globals().items() if isinstance(value, type(ast)) or name[0] == "_"}
        __all__ = sorted(globals().keys() - _NOT_PUBLIC | {"steps", "__version__"})
else:
    _MODULES = {
        alias.name: statement.module
        for statement in ast.walk(ast.parse(_SOURCE))
        if isinstance(statement, ast.ImportFrom)
        for alias in statement.names
        if alias.asname
    }
    __all__ = sorted(_MODULES)

    def __getattr__(name: str) -> Any:
        if name == "steps":
            return import_module(f"{__name__}.steps")
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(_MODULES[name]), name)
        return value

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
