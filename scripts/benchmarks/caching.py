"""What the cache and a second worker gain. Each figure is a ratio of times from this one run."""

import multiprocessing
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median

import flintquiver as fq
from flintquiver.engine import paths
from flintquiver.memo.codec import INTEGER
from flintquiver.memo.location import current_store
from scripts.benchmarks.workloads import random_matrix

CYCLE = (fq.Quiver.cycle(2, 3, 4), (5, 5, 6))
RELABELLED = (fq.Quiver.cycle(3, 4, 2), (5, 6, 5), (1009, -307, -641))
LARGER = ([[0, 2, 0, 1], [0, 0, 3, 0], [4, 0, 0, 0], [0, 0, 0, 0]], (5, 5, 6, 1))
ON_THE_KERNEL = {
    "(3,4,5) cycle at (14,15,15), zero": (fq.Quiver.cycle(3, 4, 5), (14, 15, 15), "zero"),
    "(3,4,5) cycle at (6,6,7), symbolic": (fq.Quiver.cycle(3, 4, 5), (6, 6, 7), "symbolic"),
    "12 Abelian nodes, zero": (random_matrix(12), (1,) * 12, "zero"),
    "Hilb^3(dP5)": (*fq.sheaf_quiver("dP5", 1, 0, 3)[:2], "zero"),
}
ROUNDS = 3


def in_fresh_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def solve(folder, problem):
    paths.state.has_failed = True  # FLINT keeps every sub-quiver, and these steps count them
    fq.use_cache(folder)
    start = time.process_time()
    index = fq.coulomb_branch(*problem)
    seconds = time.process_time() - start
    return seconds, index, None if folder == "off" else fq.cache_info().misses["subquiver"]


def solve_on_kernel(folder, quiver, dim, unknown):
    paths.load_kernel()
    fq.use_cache(folder)
    start = time.process_time()
    fq.coulomb_branch(quiver, dim, unknown=unknown)
    return time.process_time() - start


def write_cost(folder):
    fq.use_cache(folder, store_everything=True)
    start = time.perf_counter()
    for number in range(1000):
        current_store().memoized("benchmark", number, INTEGER, int)
    return (time.perf_counter() - start) / 1000


def batch_seconds(folder, workers):
    job = {"command": "coulomb", "quiver": {"cycle": [3, "4..7", "8..9"]}, "dim": [4, 4, 5]}
    fq.use_cache(folder)
    start = time.perf_counter()
    if not fq.run_batch({"job": [job]}, f"{folder}.jsonl", workers=workers):
        raise SystemExit("a job of the batch failed")
    return time.perf_counter() - start


def run():
    """Print the figures. Returns whether every answer equalled the one without the cache."""
    with tempfile.TemporaryDirectory() as name:
        root, rounds = Path(name), []
        for number in range(ROUNDS):
            folder = root / str(number)
            steps = [("off", CYCLE), (folder, CYCLE), (folder, CYCLE), (folder, RELABELLED)]
            rounds.append([in_fresh_process(solve, *step) for step in steps])
        off, cold, repeat, relabelled = (median(result[0] for result in step) for step in zip(*rounds, strict=True))
        right = len({result[1] for results in rounds for result in results[:3]}) == 1
        right &= rounds[0][3][1] == in_fresh_process(solve, "off", RELABELLED)[1]
        print(f"Symbolic (2,3,4) cycle at (5,5,6), median CPU time of {ROUNDS}: {cold:.2f} s cold")
        print(f"  cold, against the cache off:    {cold / off - 1:+.0%}")
        print(f"  a repeat:                       {cold / repeat:.1f} times faster")
        print(f"  relabelled, in a new chamber:   {cold / relabelled:.1f} times faster")

        # From an empty cache the larger quiver solves `alone` sub-quivers, of which `known` are those of the cycle.
        in_fresh_process(solve, root / "larger", LARGER)
        fq.use_cache(root / "larger")
        alone = fq.cache_info().entries["subquiver"]
        fq.use_cache(root / "0")
        known = fq.cache_info().entries["subquiver"]
        solved = in_fresh_process(solve, root / "0", LARGER)[2]
        print(f"  inside a four-node quiver:      {solved - (alone - known)} of its {known} sub-quivers recomputed")
        fq.use_cache("off")

        for place, (title, problem) in enumerate(ON_THE_KERNEL.items()):
            folders = [("off", root / f"kernel{place}-{number}") for number in range(ROUNDS)]
            rounds = [[in_fresh_process(solve_on_kernel, folder, *problem) for folder in pair] for pair in folders]
            off, cold = map(min, zip(*rounds, strict=True))
            print(f"On the kernel, {title}: {off:.2f} s, and {cold / off - 1:+.0%} with an empty cache")

        one, two = (in_fresh_process(batch_seconds, root / f"batch{workers}", workers) for workers in (1, 2))
        print(f"Two workers on 8 independent jobs: {one / two:.2f} times faster than one ({one:.1f} s of wall time)")
        print(f"One write to disk: {in_fresh_process(write_cost, root / 'writes') * 1e6:.0f} microseconds")
    return right
