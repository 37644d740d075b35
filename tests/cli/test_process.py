"""What needs a real process: pipes, terminals, signals and a disk that fills up."""

import os
import signal
import subprocess
import sys

import pytest

pty = pytest.importorskip("pty")
resource = pytest.importorskip("resource")

COMMAND = [sys.executable, "-m", "roundproof", "round", "-", "--method", "direct", "--out", "out"]
TABLE = "left;right;x\nŁódź;u;0,5\nŁÓDŹ;u;0,5\n".encode()


def test_standard_input_in_an_ascii_locale(tmp_path):
    environment = os.environ | {"PYTHONIOENCODING": "ascii", "LC_ALL": "C"}
    run = subprocess.run(COMMAND, input=TABLE, cwd=tmp_path, env=environment, capture_output=True, check=True)
    assert rb"'\u0141\xf3d\u017a'" in run.stdout and run.stderr == b""
    assert "Ł".encode() in (tmp_path / "out/result.csv").read_bytes()


def test_a_file_that_cannot_be_written_changes_nothing(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/result.csv").write_text("earlier")
    run = subprocess.run(
        [*COMMAND, "--force"],
        input=TABLE,
        cwd=tmp_path,
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert run.returncode == 2 and b"cannot be written" in run.stderr
    assert [path.name for path in sorted(tmp_path.rglob("*"))] == ["out", "result.csv"]
    assert (tmp_path / "out/result.csv").read_text() == "earlier"


@pytest.mark.parametrize("no_colour", ["", "1"])
def test_progress_and_ctrl_c_on_a_terminal(tmp_path, no_colour):
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        COMMAND,
        stdin=subprocess.PIPE,
        stderr=terminal,
        cwd=tmp_path,
        env=os.environ | {"TERM": "xterm", "NO_COLOR": no_colour},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while b"reading the table" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        while b"interrupted" not in shown:
            shown += os.read(screen, 1000)
        assert process.wait() == 130
    os.close(screen)
    assert (b"\x1b[" in shown) == (not no_colour) and b"Traceback" not in shown and not os.listdir(tmp_path)
