"""Make the checkout's .venv on first use, and run commands in it. Needs nothing but Python."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(extra=None):
    """Install the package and the extra, unless that was done for this folder and this pyproject.toml."""
    if sys.version_info < (3, 11):  # noqa: UP036 - this is where an older Python gets told
        sys.exit("flintquiver needs Python 3.11 or later. Run this script with one, as in: python3.12 scripts/run")
    stamp = VENV / f"installed-{extra or 'base'}"
    wanted = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Setting up .venv. This happens once.", file=sys.stderr)
    _step("make .venv", [sys.executable, "-m", "venv", VENV])
    _step("install the dependencies", [PYTHON, "-m", "pip", "install", "--editable", f".[{extra}]" if extra else "."])
    stamp.write_text(wanted)


def hand_over(*arguments):
    """Become the environment's Python, so that Ctrl-C and the exit status are its own."""
    command = [str(PYTHON), *arguments]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)


def _step(purpose, command):
    try:
        done = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    except KeyboardInterrupt:
        sys.exit(130)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\nCould not {purpose}; the cause is above. Mend it and run this again.")
