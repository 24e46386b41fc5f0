import os
import select
import subprocess
import sys

import pytest

pty = pytest.importorskip("pty")

PATIENCE = 60
# The child takes the terminal as its own, so that Ctrl-C reaches it as a signal.
START = (
    "import fcntl, signal, sys, termios; fcntl.ioctl(0, termios.TIOCSCTTY, 0);"
    "signal.signal(signal.SIGINT, signal.default_int_handler);"
    "from clp.cli.main import main; sys.exit(main(['-q']))"
)


@pytest.mark.parametrize("kind", ["xterm", "dumb"])
def test_a_session_at_a_terminal(kind, tmp_path):
    terminal, device = pty.openpty()
    process = subprocess.Popen(
        [sys.executable, "-c", START],
        stdin=device,
        stdout=device,
        stderr=device,
        cwd=tmp_path,
        env={**os.environ, "TERM": kind, "PROMPT_TOOLKIT_NO_CPR": "1"},
        start_new_session=True,
    )
    unread = b""

    def exchange(keys, *expected):
        nonlocal unread
        os.write(terminal, keys.encode())
        for text in expected:
            while text.encode() not in unread:
                assert select.select([terminal], [], [], PATIENCE)[0], (text, unread)
                unread += os.read(terminal, 4096)
            unread = unread.partition(text.encode())[2]

    try:
        exchange("", "?-")
        exchange("assertz(kept),\r", "|")
        exchange("member(X, [1, 2, 3]).\r", "X = 1 ")
        exchange(";", ";\r\nX = 2 ")
        exchange("\r", ".\r\n", "?-")
        exchange("missing.\r", "unknown predicate", "?-")
        exchange("X is 6 * 7, writeln(X), repeat, fail.\r", "42\r\n")
        exchange("\x03", "interrupted", "?-")
        exchange("kept.\r", "true.", "?-")
        exchange("\x04")
        assert process.wait(PATIENCE) == 0
    finally:
        process.kill()
        os.close(terminal)
        os.close(device)
