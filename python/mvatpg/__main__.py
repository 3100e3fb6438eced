"""The `mvatpg` command."""

import signal
import sys

from . import _core


def main() -> int:
    """Run the command on the arguments of the process, and return its exit status."""
    # Python's handler would wait for the command to return.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.run_command(["mvatpg", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
