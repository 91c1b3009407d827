"""`ftlc check` on a small file, beside importing its two libraries."""

import statistics
import sys

from benchmarks.measure import FTLC, measure, row, table, verdict
from tests.support.paths import EXAMPLES

COMMANDS = {
    'python -c "import lark, rich.console"': (sys.executable, "-c", "import lark, rich.console"),
    "ftlc check bridge.ftl": (*FTLC, "check", EXAMPLES / "bridge.ftl"),
    "ftlc check blackout.ftl": (*FTLC, "check", EXAMPLES / "blackout.ftl"),  # prints a warning
}


def main() -> int:
    rounds = [[measure(*command) for command in COMMANDS.values()] for _ in range(21)]
    peer, *ours = (statistics.median(r.seconds for r in runs) for runs in zip(*rounds, strict=True))
    table("Command", "Milliseconds")
    for title, seconds in zip(COMMANDS, (peer, *ours), strict=True):
        row(f"`{title}`", f"{1000 * seconds:.0f}")
    ratio = max(ours) / peer
    passed = all(run.status == 0 for run in rounds[0])
    return verdict({f"at most twice the imports: {ratio:.2f} times": passed and ratio <= 2})


if __name__ == "__main__":
    sys.exit(main())
