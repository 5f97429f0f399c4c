"""Every pair of options of every command is honoured, refused in one line, or named in a warning.

An option is honoured if its value reaches the public function under its own keyword, or if it selects that function.
"""

import inspect
import shlex
import sys
from itertools import combinations
from typing import NamedTuple

import pytest

import flintquiver as fq
from flintquiver import limits
from flintquiver.cli import main
from flintquiver.cli.program import program
from flintquiver.engine.higgs_pieces import PiecedRun
from flintquiver.memo.location import cache_settings


class Sample(NamedTuple):
    words: str
    keyword: str = ""
    value: object = None
    selects: tuple[str, ...] = ()


def flag(words, keyword=None, value=None):
    name, _, text = words.split(" --")[0].partition(" ")
    value = value if value is not None else (text.split(",") if "," in text else text) or True
    return Sample(words, keyword or name[2:].replace("-", "_"), value)


TRIANGLE, CHAIN = "[[0,3,-3],[-3,0,3],[3,-3,0]]", "[[0,2,0],[0,0,3],[0,0,0]]"
BASES = {
    "attractor": f"{TRIANGLE} --dim 1,1,1",
    "chambers": f"{TRIANGLE} --dim 1,1,1",
    "check": f"{TRIANGLE} --dim 1,1,1",
    "coulomb": f"{TRIANGLE} --dim 1,1,1",
    "cross": f"{CHAIN} --index 1,0,0=1 --index 0,1,0=1 --from-fi -1,1,0 --to-fi 1,-1,0",
    "cross --from-central-charges": f"{CHAIN} --index 1,0,0=1 --from-central-charges i,1,1 --to-central-charges 1,i,i",
    "genus": f"{TRIANGLE} --dim 1,1,1",
    "h": f"{TRIANGLE} --dim 1,1,1",
    "h --charge": f"{TRIANGLE} --charge 1,0,0 --charge 0,1,0 --charge 0,0,1",
    "higgs": f"{CHAIN} --dim 1,1,1",
    "index": f"{CHAIN} --fi 5,1,-6",
    "index --kind G": "[[0,2,-5],[-2,0,3],[5,-3,0]] --kind G",
    "kac": f"{CHAIN} --dim 1,1,1",
    "moduli": f"{CHAIN} --dim 1,1,1",
    "mutate": f"{TRIANGLE} --dim 1,1,1 --node 0",
    "scattering": f"{TRIANGLE} --dim 1,1,1",
    "scattering --plane-curves": "--plane-curves 1",
    "sheaves": "P2 --rank 1 --c1 0 --c2 1",
    "sheaves --chi": "P2 --rank 1 --c1 0 --chi 0",
    "show": TRIANGLE,
    "single-centered": f"{TRIANGLE} --dim 1,1,1",
    "solve": f"{TRIANGLE} --euler 1,1,1=0",
    "table": f"{CHAIN} --dim 1,1,1",
    "tiling --size": "conifold --size 1",
    "tiling --dim": "conifold --dim 1,1",
    "trees": "[[0,3,0],[0,0,3],[1,0,0]] --dim 1,1,1 --fi 3,1,-4",
}
# These do not compute an index. Their options are tested with the batch runs and the cache.
NOT_WALKED = {"batch", "cache", "export"}
MATRIX = [[0, 1, 0], [0, 0, 1], [0, 0, 0]]
CYCLE_VALUES = fq.plain_cycle_values(TRIANGLE)
SAMPLES = [
    flag("--dim 1,1,1"),
    flag("--fi 3,1,-4"),
    flag("--central-charges -1+i,i,1+i", "fi", (3, 0, -3)),
    flag("--towards 1,-1,0"),
    flag("--own-stability attractor"),
    flag("--single-centered 1,1,1=-t-1/t", value={(1, 1, 1): -fq.t - 1 / fq.t}),
    flag("--plain-cycles", "single_centered", CYCLE_VALUES),
    flag("--unknown zero"),
    flag("--unknown generic"),
    flag("--r-charges [[0,1,0],[0,0,1],[0,0,0]] --unknown generic", value=MATRIX),
    flag("--generalized"),
    flag("--zero-potential"),
    flag("--framing 1,0,0"),
    flag("--method literal"),
    flag("--method plain"),
    flag("--method flow_trees"),
    flag("--branch higgs"),
    flag("--branch coulomb"),
    flag("--workers 2", value=2),
    flag("--scheduler tcp://127.0.0.1:1"),
    flag("--perturbed [[0,1,0],[-1,0,1],[0,-1,0]]", value=[[0, 1, 0], [-1, 0, 1], [0, -1, 0]]),
    flag("--multiplicities 1,1,2"),
    flag("--from-towards 0,0,1"),
    flag("--to-towards 0,0,1"),
    flag("--unrefined"),
    flag("--depend-on-y"),
    flag("--side left"),
    flag("--multiplicity 2", value=2),
    flag("--allow-negative"),
    Sample("--start 3,1,-4 --end -4,1,3", "start", ["3", "1", "-4"]),
    Sample("--end -4,1,3", "end", ["-4", "1", "3"]),
    flag("--binary"),
    Sample("--all", selects=("all_chambers",)),
    Sample("--explain", selects=("coulomb_breakdown",)),
    Sample("--from-attractor", selects=("from_attractor",)),
    Sample("--kind F", selects=("collinear_index",)),
    Sample("--plot picture.png", selects=("plot",)),
    Sample("--mark-walls"),
]
# These stand in for the samples of the same flag.
OWN_SAMPLES = {
    "genus": [flag("--method localization"), flag("--r-charges [[0,1,0],[0,0,1],[0,0,0]]", value=MATRIX)],
    "moduli": [
        flag("--show chern_numbers", value=["chern_numbers"]),
        flag("--stable --show point_count"),
        flag("--monomial c3(T)"),
        flag("--linearization 0,1,0 --monomial c3(T)"),
        flag("--line-bundle 1,0,-1 --show degree"),
        flag("--order 1 --show elliptic_genus", value=1),
        flag("--cut 1,2", value=((1, 2),)),
        flag("--method localization"),
    ],
    "scattering": [flag("--chi 2", value=2), flag("--fi 3,2,1")],
    "sheaves": [
        flag("--polarization 2H"),
        flag("--method quiver"),
        flag("--method ruled"),
        Sample("--show-quiver", selects=("quiver_problem",)),
    ],
    "single-centered": [flag("--r-charges [[0,1,0],[0,0,1],[0,0,0]]", value=MATRIX)],
    "solve": [flag("--index 1,1,0=y^-2+1+y^2", "indices", {(1, 1, 0): fq.y**-2 + 1 + fq.y**2})],
    "table": [flag("--central-charges -1+i,i,1+i")],
    "tiling": [
        flag("--dim 1,1"),
        flag("--fi 1,-1"),
        flag("--towards -1,1"),
        flag("--node 1", value=1),
        flag("--method crystals"),
        flag("--slope 1,2"),
        Sample("--unsigned", "signed", False),
        Sample("--crystals", selects=("crystal_series",)),
        Sample("--attractor", selects=("tiling_attractor",)),
    ],
    "trees": [flag("--attractor 1,1,1=5", value={(1, 1, 1): 5})],
}

# These come with every run, and so with every other option.
SETTINGS = "--memory-limit 1GB --time-limit 1000 --slow-route-limit 100 --no-progress --cache off"
SETTING_FLAGS = {*SETTINGS.split(), "--progress", "--cache-size", "--store-everything"}

PUBLIC = ("flintquiver.invariants", "flintquiver.geometry", "flintquiver.formats.plots")

# What a function does without being told, and the keywords that it has under another name.
IMPLIED = {("coulomb_breakdown", "--method literal"), ("framed_invariant", "--zero-potential")}
RENAMED = {("from_attractor", "--single-centered"): "attractor", ("table", "--dim"): "bound"}
RENAMED |= {("wall_crossing", "--dim"): "bound", ("scattering_diagram", "--dim"): "bound"}
IMPLIED |= {("quiver_problem", "--method quiver")}


@pytest.fixture
def calls(base, monkeypatch):
    """Each call that a command makes of a public function, as its name and its arguments. Nothing is drawn."""
    made = []

    def spy(function):
        signature, results = inspect.signature(function), {}

        def recorded(*positional, **keywords):
            if not sys._getframe(1).f_globals["__name__"].startswith("flintquiver.cli.commands"):
                return function(*positional, **keywords)
            arguments = signature.bind(*positional, **keywords).arguments
            in_force = limits.memory_limit(), limits.time_limit(), limits.slow_route_limit(), cache_settings().folder
            made.append((function.__name__, {**arguments, **keywords, "settings": in_force}))
            # Each format makes the same call again.
            if (key := repr(arguments)) not in results:
                results[key] = None if function.__name__ == "plot" else function(*positional, **keywords)
            return results[key]

        return recorded

    module = inspect.getmodule(program.get_command(None, base.split()[0]).callback)
    modules = filter(inspect.ismodule, vars(module).values())
    for holder in [module, *(held for held in modules if held.__name__.startswith(PUBLIC))]:
        for key, value in list(vars(holder).items()):
            if inspect.isfunction(value) and (value.__module__.startswith(PUBLIC) or key == "describe_input"):
                monkeypatch.setattr(holder, key, spy(value))
    monkeypatch.setattr("flintquiver.formats.plots.require_plotting", lambda file: None)
    # The tests of the pieces have a real cluster.
    monkeypatch.setattr(PiecedRun, "_on_cluster", PiecedRun._on_threads)
    return made


def samples_of(name):
    parameters = {option.opts[0]: option for option in program.get_command(None, name).params}
    formats = [Sample(f"--format {choice}") for choice in parameters["--format"].type.choices if choice != "text"]
    own = OWN_SAMPLES.get(name, [])
    shared = [sample for sample in SAMPLES if first_flag(sample) not in map(first_flag, own)]
    return [sample for sample in shared + own + formats if first_flag(sample) in parameters]


def first_flag(sample):
    return sample.words.split()[0]


def is_honoured(sample, calls):
    if not sample.keyword:
        return not sample.selects or any(name in sample.selects for name, _ in calls)
    for name, arguments in calls:
        keyword = RENAMED.get((name, first_flag(sample)), sample.keyword)
        if (name, sample.words) in IMPLIED or arguments.get(keyword) == sample.value:
            return True
        if sample.value is CYCLE_VALUES and arguments.get(keyword) == fq.plain_cycle_values(arguments["quiver"]):
            return True
    return False


@pytest.mark.parametrize("base", BASES)
def test_each_pair_is_honoured_or_refused(base, calls, capsys):
    name = base.split()[0]
    samples, accepted = samples_of(name), set()
    has_settings = any("--cache" in option.opts for option in program.get_command(None, name).params)
    for pair in [*combinations(samples, 1), *combinations(samples, 2)]:
        words = " ".join(sample.words for sample in pair)
        flags = [word for word in words.split() if word.startswith("--")]
        if len(set(flags)) < len(flags):
            continue
        calls.clear()
        status = main(shlex.split(f"{name} {BASES[base]} {words} {SETTINGS * has_settings}"))
        out, err = capsys.readouterr()
        if status:
            assert status == 2 and not out and err.splitlines()[-1].startswith("error: "), (words, err)
            continue
        assert out.strip() and calls, words
        assert not has_settings or calls[0][1]["settings"] == (10**9, 1000, 100, "off")
        for sample in pair:
            assert is_honoured(sample, calls) or f"{first_flag(sample)} has no effect" in err, (words, sample, calls)
        accepted |= {sample.words for sample in pair}
    assert len(accepted) > len(samples) / 2


@pytest.mark.parametrize("name", sorted(set(program.list_commands()) - NOT_WALKED))
def test_the_walk_covers_every_option(name):
    walked = {first_flag(sample) for sample in samples_of(name)} | SETTING_FLAGS
    walked |= {word for base, line in BASES.items() if base.split()[0] == name for word in line.split()}
    flags = {option.opts[0] for option in program.get_command(None, name).params if option.opts[0].startswith("--")}
    assert flags - walked == set()
