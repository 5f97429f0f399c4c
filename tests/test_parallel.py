"""No fork outlives its parent."""

import os
import signal

import pytest

from tests.processes import is_running, linux_only, start_python, wait_until


@linux_only
@pytest.mark.parametrize(
    "setup",
    [
        "work = lambda: sum(range(10**11))  # holds the GIL throughout, as FLINT does",
        "work = lambda: time.sleep(600); parallel._ask_kernel_to_watch = lambda: False",
        "work = lambda: time.sleep(600); parallel.sys = SimpleNamespace(platform='win32'); "
        "os.getppid = lambda parent=os.getpid(): parent",
    ],
    ids=["by the kernel", "by a thread", "as on Windows"],
)
def test_forks_end_when_their_parent_is_killed(setup):
    code = f"""
        import os, time
        from types import SimpleNamespace
        from flintquiver import parallel
        {setup}
        parent = os.getpid()
        for _ in range(2):
            if not os.fork():
                parallel.end_with_parent(parent)
                os.write(1, b"%d\\n" % os.getpid())
                work()
        os.wait()
        """
    with start_python(code) as parent:
        forks = [int(parent.stdout.readline()) for _ in range(2)]
        parent.kill()
        parent.wait()
        try:
            wait_until(lambda: not any(map(is_running, forks)), seconds=10)
        finally:
            for fork in filter(is_running, forks):
                os.kill(fork, signal.SIGKILL)
