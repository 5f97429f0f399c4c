"""Run each workload in a fresh process, and print its CPU time and peak memory."""

import argparse
import multiprocessing
import resource
import sys
import time

from scripts.benchmarks.workloads import WORKLOADS


def measure(name):
    workload = WORKLOADS[name]
    start = time.process_time()
    result = workload.compute()
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return seconds, peak, workload.check(result)


def main():
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("match", nargs="?", default="", help="only the workloads whose name holds this")
    match = parser.parse_args().match
    verdicts = []
    for name in (name for name in WORKLOADS if match in name):
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            seconds, peak, right = pool.apply(measure, (name,))
        print(f"{name:45} {seconds:8.3f} s {peak / 10**6:6.0f} MB  {'checked' if right else 'WRONG'}", flush=True)
        verdicts.append(right)
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
