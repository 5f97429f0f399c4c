"""Long text within the limits. No test is timed: a reader that took the square of these lengths would not end."""

import pytest

import flintquiver as fq
from flintquiver import OmS, y
from flintquiver.algebra import bounded
from flintquiver.algebra.expression import terms_of

REFUSED = {
    "digits and a letter": (fq.Quiver, "0," + "1" * 900_000 + "x\n0,0"),
    "a string that is never closed": (fq.Quiver, 'digraph { a -> b [label="' + '\\"' * 450_000 + "] }"),
    "nearly a hyphen string": (fq.load_problem, "1," * 100 + "!"),
    "spaces in a size": (fq.set_memory_limit, "1" + " " * 900_000 + "x"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_long_text_that_goes_wrong_at_its_end(name):
    read, text = REFUSED[name]
    with pytest.raises(fq.InputError):
        read(text)


def test_a_product_of_many_symbols_sorts_each_only_a_few_times(monkeypatch):
    lengths = []
    monkeypatch.setattr(
        bounded, "monomial_of", lambda factors, of=bounded.monomial_of: lengths.append(len(factors)) or of(factors)
    )
    value = fq.read_expression("(" + "*".join(f"OmS(1,{n})" for n in range(1024)) + "*y)^1000")
    ((monomial, _),) = terms_of(value).items()
    assert [(symbol.charge, power) for symbol, power in monomial] == [((1, n), 1000) for n in range(1024)]
    assert sum(lengths) <= 11 * 1024
    assert value.substitute(symbols={(1, n): 1 for n in range(1, 1024)}) == (y * OmS(1, 0)) ** 1000
