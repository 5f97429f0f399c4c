"""Starting Python processes, and waiting for what they do."""

import os
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals, forks and locks")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc, /dev/full or Linux's limits")


def start_python(code, *arguments):
    command = [sys.executable, "-c", textwrap.dedent(code), *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, cwd=ROOT)


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return outcome


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def open_files(pid="self"):
    return [os.path.realpath(link) for link in Path(f"/proc/{pid}/fd").iterdir()]
