import json
import os
import select
import signal
import subprocess
import sys
import textwrap

import pytest

import flintquiver as fq
from flintquiver.cli.program import program

KRONECKER, TRIANGLE = "[[0,3],[-3,0]]", "[[0,4,-4],[-4,0,4],[4,-4,0]]"
PROGRAM = [sys.executable, "-m", "flintquiver"]


def test_json(run):
    record = json.loads(run(f"higgs {KRONECKER} --dim 2,3 --fi 0.5,-1/3 --format json"))
    assert fq.from_dict(record.pop("result")) == fq.higgs_branch(record["quiver"], record["dim"], record["fi"]) != 0
    assert record == {
        "command": "higgs",
        "quiver": [[0, 3], [0, 0]],
        "dim": [2, 3],
        "fi": ["1/2", "-1/3"],
        "towards": None,
        "method": "auto",
        "zero_potential": False,
        "version": fq.__version__,
    }


def test_options(run):
    assert run(f"higgs {KRONECKER} --dim 1,1 --fi -1,1") == "0\n"
    assert run(f"higgs {KRONECKER} --dim 1,1 --fi 0,0 --towards 1,-1") == "y^-2 + 1 + y^2\n"
    assert run(f"coulomb {TRIANGLE} --dim 1,1,1 --unknown zero") == "y^-2 + 2 + y^2\n"
    assert (
        run(f"coulomb {TRIANGLE} --dim 1,1,1 --single-centered 1,1,1=t^-2+18+t^2") == "y^-2 + t^-2 + 20 + t^2 + y^2\n"
    )
    assert run("--version") == f"flintquiver {fq.__version__}\n"


def test_file_and_standard_input(run, tmp_path):
    (tmp_path / "quiver").write_text(KRONECKER)
    assert run(f"higgs '{tmp_path / 'quiver'}' --dim 1,1") == "y^-2 + 1 + y^2\n"
    done = subprocess.run([*PROGRAM, "higgs", "-", "--dim", "1,1"], input=KRONECKER, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "y^-2 + 1 + y^2\n", "")


@pytest.mark.parametrize("command", ["", *sorted(set(program.list_commands()) - {"batch", "cache", "export"})])
def test_the_example_in_the_help_shows_its_whole_output_or_marks_the_cut(run, command):
    block = run(f"{command} --help").split("Example:\n")[1].split("\n\n")[0]
    example, *shown = textwrap.dedent(block).splitlines()
    printed = run(example.removeprefix("flintquiver")).splitlines()
    if shown[-1] == "...":
        assert printed[: len(shown) - 1] == shown[:-1] and len(printed) >= len(shown)
    else:
        assert printed == shown


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("higgs missing.txt --dim 1,1", "cannot read the file 'missing.txt'"),
        ("higgs [[0,3],[-3]] --dim 1,1", "row 1"),
        ("higgs [[0,3.0000000000000000001],[0,0]] --dim 1,1", "entry [0][1]"),
        ("higgs [[0,3],[-3,0] --dim 1,1", "brackets balanced"),
        (f"higgs {KRONECKER}", "--dim"),
        (f"higgs {KRONECKER} --dim 1/2,-1/2 --fi 2,2", "swap"),
        (f"higgs {KRONECKER} --dim 1,1 --fi 0,0", "wall"),
        (f"higgs {KRONECKER} --dim 1,1 --format yaml", "'yaml'"),
        (f"higgs {KRONECKER} --dim 100000,100001", "raise the limit with --memory-limit"),
        (f"higgs {KRONECKER} --dim 10,11 --memory-limit 1kB", "limit is 1 kB"),
        (f"higgs {TRIANGLE} --dim 1,1,1", "oriented cycle"),
        (f"coulomb {TRIANGLE} --dim 1,1,1 --single-centered 20", "1,1,1=20"),
        (f"coulomb {TRIANGLE} --dim 1,1,1 --single-centered 1,1,1=x", "cannot read 'x'"),
        (f"coulomb {TRIANGLE} --dim 1,1,1 --single-centered 1,1,1=1 --single-centered 1,1,1=2", "twice"),
        ("flavor", "No such command"),
    ],
)
def test_bad_input_gets_one_line(run, line, message):
    assert message in run(line, status=2)


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_ends_cleanly():
    import termios

    terminal, device = os.openpty()
    termios.tcsetwinsize(device, (24, 100))
    command = [*PROGRAM, "coulomb", TRIANGLE, "--dim", "24,25,25", "--unknown", "zero"]

    def read_until(text):
        seen = b""
        while text not in seen:
            assert select.select([terminal], [], [], 60)[0], seen
            seen += os.read(terminal, 4096)
        return seen

    def accept_interrupts():  # a shell's background jobs inherit SIGINT ignored
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=device, preexec_fn=accept_interrupts) as process:
        try:
            read_until(b"%|")
            process.send_signal(signal.SIGINT)
            assert b"Traceback" not in read_until(b"Interrupted.")
            assert process.communicate()[0] == b"" and process.returncode == 130
        finally:
            process.kill()
            os.close(terminal)
            os.close(device)


def test_generalized_quivers_and_plain_cycles(run):
    assert run(f"coulomb {KRONECKER} --dim 1,1 --generalized") == "OmS(1,1) + (y^-2 + 1 + y^2)*OmS(0,1)*OmS(1,0)\n"
    assert run(f"coulomb {TRIANGLE} --dim 1,1,1 --plain-cycles") == "y^-2 + t^-2 + 20 + t^2 + y^2\n"


def test_a_mutation_can_be_pasted(run):
    problem = f"{KRONECKER} --dim 3,7 --fi 7,-3"
    assert run(f"higgs {run(f'mutate {problem} --node 1,0')}") == run(f"higgs {problem}") != "0\n"
    assert json.loads(run(f"mutate {problem} --node 1 --format json"))["mutated"]["dim"] == [3, 2]
    assert "negative entry" in run(f"mutate {problem} --node 0", status=2)


def test_flags_beyond_the_paper(run):
    assert run("higgs [[1]] --dim 1 --zero-potential") == "-y\n"
    assert run("higgs [[0]] --dim 1 --framing 3") == "y^-2 + 1 + y^2\n"
    assert run(f"coulomb {TRIANGLE} --dim 1,1,1 --from-attractor") == "OmAtt(1,1,1)\n"
    assert "--zero-potential" in run("coulomb [[1]] --dim 1", status=2)


@pytest.mark.parametrize(
    "line",
    [
        f"chambers {TRIANGLE} --dim 1,1,2 --format json",
        f"solve {TRIANGLE} --euler 1,1,1=24 --format json",
        f"cross {KRONECKER} --index 1,0=1 --from-fi -1,1 --to-fi 1,-1 --format jsonl",
        "higgs [[0]] --dim 1 --framing 3 --format json",
    ],
)
def test_json_beyond_the_paper(run, line):
    assert json.loads(run(line))["command"] == line.split()[0]
