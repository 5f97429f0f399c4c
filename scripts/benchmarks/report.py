"""Time each workload in a fresh process with the cache off, check its answer, and set it against baselines."""

import argparse
import json
import math
import os
import re
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import flintquiver as fq
from flintquiver.engine.paths import load_kernel
from flintquiver.quivers.problem import read_problem
from scripts.benchmarks import caching
from scripts.benchmarks.workloads import PARALLEL

ROOT = Path(__file__).resolve().parents[2]
TOPICS = ("workloads", "generic", "trees", "sheaves", "tilings", "moduli")
LADDERS = [ladder for topic in TOPICS for ladder in import_module(f"scripts.benchmarks.{topic}").LADDERS]


def measure(workload, python=sys.executable, root=ROOT, timeout=None, warm=False, **options):
    """None if the call fails or does not finish. Without a root, it goes to the peer."""
    call = {"function": workload.function, "arguments": workload.arguments, "options": workload.options | options}
    if workload.member:
        call["member"] = workload.member
    if root:
        call |= {"root": str(root), "warm": warm}
    else:
        # On a threshold the peer gives the invariant of the singular space, so it gets our perturbation.
        call["generic_fi"] = read_problem(*(*workload.arguments, None)[:3], None).generic_stability
    request = json.dumps(call)
    command = [python, "-P", Path(__file__).with_name("one_call.py")]
    try:
        done = subprocess.run(command, input=request, capture_output=True, text=True, timeout=timeout, check=True)
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
        if timeout is None:
            raise
        return None
    return json.loads(done.stdout)


def from_plain_data(data):
    if isinstance(data, list):
        return {tuple(dim): from_plain_data(value) for dim, value in data}
    return data if isinstance(data, int) else fq.from_dict(data)


def best_of_three(workload, **where):
    """Short runs are repeated, because noise only ever adds time."""
    first = measure(workload, **where)
    if first is None or first["seconds"] > 3:
        return first
    return min([first, *filter(None, (measure(workload, **where) for _ in range(2)))], key=lambda run: run["seconds"])


def prepare_baselines(options, folder):
    """The arguments of `measure` for each baseline."""
    baselines = {} if options.against else {"literal": {"method": "literal"}}
    if options.peer:
        subprocess.run([sys.executable, "-m", "venv", folder / "peer"], check=True)
        python = folder / "peer" / "bin" / "python"
        subprocess.run([python, "-m", "pip", "install", "--quiet", "dt-invariants==0.2.0"], check=True)
        baselines["dt-invariants"] = {"python": python, "root": None}
    if options.against:
        archive = subprocess.run(["git", "archive", options.against, "flintquiver"], stdout=subprocess.PIPE, check=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        baselines[options.against] = {"root": folder}
    return baselines


def climb(ladder, sizes, baselines, timeout, warm):
    """Print a row for each size. Returns the times, and whether every answer was right."""
    times, all_right, finishing = {}, True, set(baselines)
    if ladder.workload(sizes[0]).function != "higgs_branch":
        finishing.discard("dt-invariants")  # it knows no superpotential
    if ladder.workload(sizes[0]).function not in ("higgs_branch", "coulomb_branch", "coulomb_index"):
        finishing.discard("literal")
    for size in sizes:
        workload = ladder.workload(size)
        run = best_of_three(workload, warm=warm)
        result = from_plain_data(run["result"])
        right, ratios = workload.check(result) is True, []
        for name, where in baselines.items():
            other = best_of_three(workload, timeout=timeout, warm=warm, **where) if name in finishing else None
            if other is None:
                finishing.discard(name)
            else:
                right &= other["result"] == (abs(int(result.unrefined())) if name == "dt-invariants" else run["result"])
            ratios.append(f"{other['seconds'] / run['seconds']:.1f}" if other else "-")
        growth = ""
        if times and size > 2:
            last, ratio = max(times), run["seconds"] / times[max(times)]
            growth = (
                f"{ratio ** (1 / (size - last)):.1f}^n"
                if ladder.exponential
                else f"n^{math.log(ratio, size / last):.1f}"
            )
        times[size], all_right = run["seconds"], all_right and right
        cells = ladder.name, size, f"{run['seconds']:.3g}", round(run["peak"] / 10**6), growth, *ratios
        print("|", *(f"{cell} |" for cell in cells), "yes |" if right else "WRONG |", flush=True)
    return times, all_right


def two_cores():
    right = True
    for name, workload in PARALLEL.items():
        rounds = [[measure(workload, warm=True, workers=workers) for workers in (1, 2)] for _ in range(3)]
        one, two = (min(runs, key=lambda run: run["wall"]) for runs in zip(*rounds, strict=True))
        right &= one["result"] == two["result"] and workload.check(fq.from_dict(two["result"])) is True
        print(
            f"{name}: {one['wall']:.1f} s on one core, {one['wall'] / two['wall']:.2f} times faster on two", flush=True
        )
    return right


def draw(times, file):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 4.5), layout="constrained")
    axes = figure.add_subplot(xlabel="total rank", ylabel="CPU seconds", xscale="log", yscale="log")
    for ladder, seconds in times:
        if len(seconds) > 2 and ladder.name.startswith(("Higgs", "Coulomb")):
            ranks = [sum(ladder.workload(size).arguments[1] or (size,)) for size in seconds]
            axes.plot(ranks, list(seconds.values()), "o-", label=ladder.name)
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right center", frameon=False, fontsize=8)
    figure.savefig(file, dpi=110)


def main():
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("suite", nargs="?", choices=["speed", "cache", "cores"], default="speed")
    parser.add_argument("--only", default="", metavar="PATTERN", help="only the ladders whose name matches")
    parser.add_argument("--scale", action="store_true", help="add the largest sizes, which take minutes each")
    parser.add_argument("--warm", action="store_true", help="load the compiled kernel before the clock starts")
    parser.add_argument("--peer", action="store_true", help="install dt-invariants in a scratch folder, as a baseline")
    parser.add_argument("--against", metavar="COMMIT", help="take this commit as a baseline")
    parser.add_argument("--timeout", type=float, default=15, help="seconds that a baseline may take (default 15)")
    parser.add_argument("--plot", metavar="FILE", help="draw time against rank")
    options = parser.parse_args()
    os.environ["FLINTQUIVER_CACHE"] = "off"
    load_kernel()  # no row is to pay for the one compilation
    if options.suite != "speed":
        return 0 if (caching.run if options.suite == "cache" else two_cores)() else 1

    if not (ladders := [ladder for ladder in LADDERS if re.search(options.only, ladder.name)]):
        parser.error(f"no ladder's name matches {options.only!r}")
    with tempfile.TemporaryDirectory() as folder:
        baselines = prepare_baselines(options, Path(folder))
        heads = ["workload", "n", "CPU s", "peak MB", "growth", *(f"× {name}" for name in baselines), "checked"]
        print("|", *(f"{head} |" for head in heads), "\n" + "|---" * len(heads) + "|")
        sizes = [ladder.sizes + ladder.at_scale * options.scale for ladder in ladders]
        times, verdicts = zip(
            *(climb(*pair, baselines, options.timeout, options.warm) for pair in zip(ladders, sizes, strict=True)),
            strict=True,
        )
    if options.plot:
        draw(zip(ladders, times, strict=True), options.plot)
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
