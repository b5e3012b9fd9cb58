"""The command `disccover`."""

import signal
import sys

from . import _engine


def main() -> int:
    """Runs the command, and returns its exit code."""
    # Python's handler would only note a Ctrl-C, and the command never asks it.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _engine.command(["disccover", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
