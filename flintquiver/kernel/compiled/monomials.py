"""The monomials in the symbols OmS that fit in a box, and a way to multiply them by one addition.

A *letter* is a symbol OmS(γ; y^m, t^m), which takes up the charge mγ. Each letter gets a random code, and the code of a
monomial is the sum of those of its letters, modulo 2^64. All monomials that fit in the box are listed, and the codes
are drawn again if two are equal. So chance decides no result.

The monomials form a tree: each is its parent times one letter. Number 0 is the monomial 1.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from flintquiver.algebra.symbols import SINGLE_CENTERED, Monomial, Symbol
from flintquiver.kernel.compiled.jit import Floats, Integers, Records, compiled, inline
from flintquiver.kernel.compiled.primes import centered_residue, prime
from flintquiver.kernel.compiled.residues import modulus_of, multiply

CODE_BITS = 63

_NODE = np.dtype(
    [
        ("code", "i8"),
        ("denominator_bits", "f8"),  # log₂ of Π m^k k!, over its letters with the exponents k
        ("parent", "i4"),
        ("letter", "i4"),
        ("exponent", "i4"),  # of that letter
        ("factor", "i4"),  # its denominator over that of its parent
    ],
    align=True,
)


class Tree(NamedTuple):
    """What compiled code needs to know of the monomials."""

    nodes: Records
    sorted_codes: Integers
    by_code: Integers
    """The number of the monomial that has each of the sorted codes."""
    image_codes: Integers
    """The code of ψ_m(letter) at [letter, m], where that fits in the box."""


class Monomials:
    """All products of these symbols and their Adams images, up to the charge `bound` and the total rank `size`."""

    def __init__(self, charges: Sequence[tuple[int, ...]], bound: tuple[int, ...], size: int) -> None:
        def copies(charge: tuple[int, ...]) -> int:
            return min(size // sum(charge), *(most // rank for most, rank in zip(bound, charge, strict=True) if rank))

        letters = (Symbol(SINGLE_CENTERED, charge, m) for charge in charges for m in range(1, copies(charge) + 1))
        self.letters = sorted(letters, key=lambda letter: letter.adams * sum(letter.charge))
        self._places = {letter: place for place, letter in enumerate(self.letters)}
        self.tree = self._with_codes(self._list(bound, size))
        self.denominators = cache(self._denominators)
        self.symbols = cache(self._symbols)

    def numbers(self, monomials: Sequence[Monomial]) -> Integers:
        """Raises LookupError on a monomial that does not fit in the box."""
        codes = [
            sum(int(self.tree.image_codes[self._places[symbol], 1]) * power for symbol, power in monomial) % 2**64
            for monomial in monomials
        ]
        signed = np.array(codes, np.uint64).view(np.int64)
        places = self.tree.sorted_codes.searchsorted(signed)
        if (self.tree.sorted_codes[places] != signed).any():
            raise LookupError("a monomial does not fit in the box")
        return self.tree.by_code[places]

    def _symbols(self, number: int) -> Monomial:
        if not number:
            return ()
        _, _, parent, letter, exponent, _ = self.tree.nodes[number].item()
        symbol, others = self.letters[letter], self.symbols(parent)
        if exponent > 1:
            others = tuple(factor for factor in others if factor[0] is not symbol)
        return tuple(sorted((*others, (symbol, exponent))))

    def _denominators(self, prime_index: int) -> tuple[Floats, Floats]:
        """The denominator of each monomial modulo this prime, and its inverse."""
        modulus, nodes = prime(prime_index), self.tree.nodes
        factors = range(1, int(nodes["factor"].max()) + 1)
        inverses = [0, *(centered_residue(pow(factor, -1, modulus), modulus) for factor in factors)]
        return (
            _products_along_tree(nodes, np.arange(len(inverses), dtype=float), modulus),
            _products_along_tree(nodes, np.array(inverses, float), modulus),
        )

    def _list(self, bound: tuple[int, ...], size: int) -> Records:
        # The total rank goes first, as one more charge that must fit.
        taken = [[letter.adams * rank for rank in (sum(letter.charge), *letter.charge)] for letter in self.letters]
        charges = np.array(taken, np.int32).reshape(len(taken), len(bound) + 1)
        orders = np.array([letter.adams for letter in self.letters], np.int64)
        capacity = 16 * len(self.letters) + 1
        while True:
            nodes, rooms = np.zeros(capacity, _NODE), np.empty((capacity, len(bound) + 1), np.int32)
            rooms[0], nodes["factor"][0] = (size, *bound), 1
            if count := _list_monomials(charges, orders, nodes, rooms):
                return nodes[:count]
            capacity *= 4

    def _with_codes(self, nodes: Records) -> Tree:
        draw = np.random.default_rng(0) if self.letters else None
        while True:
            codes = draw.integers(1 << CODE_BITS, size=len(self.letters)) if draw else np.empty(0, np.int64)
            _add_codes(nodes, codes)
            by_code = nodes["code"].argsort()
            if np.diff(sorted_codes := nodes["code"][by_code]).all():
                break
        image_codes = np.zeros((len(codes), max((letter.adams for letter in self.letters), default=0) + 1), np.int64)
        for place, letter in enumerate(self.letters):
            for order in range(1, image_codes.shape[1]):
                if (image := self._places.get(letter.under_adams(order))) is not None:
                    image_codes[place, order] = codes[image]
        return Tree(nodes, sorted_codes, by_code, image_codes)


def _products_along_tree(nodes: Records, factors: Floats, modulus: int) -> Floats:
    products = np.ones(len(nodes))
    _multiply_along_tree(nodes, factors, float(modulus), products)
    return products


@compiled
def _multiply_along_tree(nodes: Records, factors: Floats, modulus: float, products: Floats) -> None:
    for number in range(1, len(nodes)):
        node = nodes[number]
        products[number] = multiply(products[node.parent], factors[node.factor], modulus_of(modulus))


@compiled
def _add_codes(nodes: Records, codes: Integers) -> None:
    for node in nodes[1:]:
        node.code = nodes[node.parent].code + codes[node.letter]


@compiled
def _list_monomials(charges: Records, orders: Integers, nodes: Records, rooms: Records) -> int:
    """Returns their number, or 0 if the arrays are too short. rooms[i] is the charge that monomial i leaves free."""
    count, parent = 1, 0
    while parent < count:
        old = nodes[parent]
        # A monomial takes its letters in falling order, so it is reached once.
        for letter in range(old.letter + 1 if parent else len(charges)):
            if charges[letter, 0] > rooms[parent, 0]:
                break  # the letters come by rising total rank
            if not _fits(charges, letter, rooms, parent):
                continue
            if count == len(nodes):
                return 0
            for axis in range(charges.shape[1]):
                rooms[count, axis] = rooms[parent, axis] - charges[letter, axis]
            new = nodes[count]
            new.parent, new.letter = parent, letter
            new.exponent = old.exponent + 1 if letter == old.letter else 1
            new.factor = new.exponent * orders[letter]
            new.denominator_bits = old.denominator_bits + np.log2(np.float64(new.factor))
            count += 1
        parent += 1
    return count


@inline
def _fits(charges: Records, letter: int, rooms: Records, monomial: int) -> bool:
    axis = 1
    while axis < charges.shape[1] and charges[letter, axis] <= rooms[monomial, axis]:
        axis += 1
    return bool(axis == charges.shape[1])


@inline
def number_of_code(tree: Tree, code: int) -> int:
    """By bisection."""
    low, high = 0, len(tree.sorted_codes) - 1
    while low < high:
        middle = (low + high) // 2
        if tree.sorted_codes[middle] < code:
            low = middle + 1
        else:
            high = middle
    number: int = tree.by_code[low]
    return number


@inline
def adams_image(tree: Tree, monomial: int, order: int) -> tuple[int, int]:
    """The code of ψ_order(monomial), and its number of letters."""
    code = letters = 0
    while monomial:
        node = tree.nodes[monomial]
        code, letters, monomial = code + tree.image_codes[node.letter, order], letters + 1, node.parent
    return code, letters
