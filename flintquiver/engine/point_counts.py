"""The cache entries for invariants without a potential: stack invariants, zero-potential indices, Kac polynomials."""

from dataclasses import dataclass
from typing import Any, Self

from flintquiver.algebra.ratio import Ratio
from flintquiver.engine.descriptions import describe_problem, described_problem
from flintquiver.memo.codec import RATIO, Codec
from flintquiver.memo.entry import Entry
from flintquiver.quivers.problem import Problem
from flintquiver.series.higgs import stack_ratio
from flintquiver.series.zero_potential import kac_ratio, zero_potential_index


@dataclass
class _PointCountEntry(Entry[Ratio]):
    problem: Problem

    def describe(self) -> object:
        return describe_problem(self.problem)[1]

    @classmethod
    def from_description(cls, description: Any) -> Self:
        return cls(described_problem(description))

    def codec(self) -> Codec[Ratio]:
        return RATIO


class StackEntry(_PointCountEntry):
    kind = "stack"

    def compute(self) -> Ratio:
        return stack_ratio(self.problem.adjacency, self.problem.ranks, self.problem.stability, self.problem.twins)


class ZeroPotentialEntry(_PointCountEntry):
    kind = "zero_potential"

    def compute(self) -> Ratio:
        return zero_potential_index(
            self.problem.adjacency, self.problem.ranks, self.problem.stability, self.problem.twins
        )


class KacEntry(_PointCountEntry):
    kind = "kac"

    def compute(self) -> Ratio:
        return kac_ratio(self.problem.adjacency, self.problem.ranks)
