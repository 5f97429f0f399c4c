"""Time one call, described in JSON on standard input. It stands alone, so that it can drive any version or a peer."""

import json
import resource
import sys
import time
from collections.abc import Mapping
from importlib import import_module
from operator import methodcaller
from pathlib import Path


def ours(call):
    sys.path.insert(0, call["root"])
    import flintquiver

    if call["warm"] and Path(call["root"], "flintquiver", "engine", "paths.py").exists():
        import_module("flintquiver.engine.paths").load_kernel()
    function = getattr(flintquiver, call["function"])
    if "member" in call:
        member = methodcaller(*call["member"])
        return lambda: member(function(*call["arguments"], **call["options"])), as_plain_data
    return lambda: function(*call["arguments"], **call["options"]), as_plain_data


def as_plain_data(result):
    """A result is an expression, an integer, or a tuple of those or a mapping from vectors to those."""
    if isinstance(result, tuple):
        result = {(place,): entry for place, entry in enumerate(result)}
    if isinstance(result, Mapping):
        return [[list(dim), as_plain_data(value)] for dim, value in result.items()]
    return result if isinstance(result, int) else result.to_dict()


def dt_invariants(call):
    import dt_invariants as peer

    arrows, dim = call["arguments"][:2]
    nodes = range(len(dim))

    def compute():
        quiver = peer.Quiver(len(dim), {(i, j): arrows[i][j] for i in nodes for j in nodes if arrows[i][j]})
        stability = peer.StabilityCondition(quiver.reps, peer.CentralCharge(call["generic_fi"], [1] * len(dim)))
        return peer.DTInvariants(stability.semistables)(peer.DimensionVector(dim))

    return compute, lambda motive: abs(int(motive.subs(dict.fromkeys(motive.free_symbols, 1))))


def peak_bytes():
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    # Here getrusage would also count what the parent held before this program started.
    with open("/proc/self/status") as status:
        return next(1024 * int(line.split()[1]) for line in status if line.startswith("VmHWM"))


def main():
    call = json.load(sys.stdin)
    compute, as_data = ours(call) if "root" in call else dt_invariants(call)
    wall, cpu = time.perf_counter(), time.process_time()
    result = compute()
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    json.dump({"seconds": cpu, "wall": wall, "peak": peak_bytes(), "result": as_data(result)}, sys.stdout)


if __name__ == "__main__":
    main()
