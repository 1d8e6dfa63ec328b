"""The command `matchrun`: the program itself, and its plots."""

import argparse
import signal
import sys
import warnings

from . import _core
from .errors import Error, InvalidInput, NoResult

PLOTS = {
    "running": "all couplings against the scale",
    "unification": "the inverse gauge couplings against the scale",
    "lambda": "lambda against the scale, with its error bands",
    "phase-diagram": "the regions of stability, with the measured point; also --x alphas, --y NAME and --contours",
    "potential": "the effective potential, from its minimum across the barrier",
    "matching-scale": "lambda, or the --quantity, against the matching scale, order by order",
}
REPEATED = {key for key, option in _core.declarations()["settings"].items() if option["repeated"]}


def keywords_of(words: list[str]) -> dict[str, str | list[str]]:
    """From `--key value` and `--key=value`."""
    given: dict[str, list[str]] = {}
    remaining = iter(words)
    for word in remaining:
        flag, equals, value = word.partition("=")
        if not flag.startswith("--"):
            raise InvalidInput(f"'{word}' is not a flag")
        if not equals:
            value = "true" if flag in ("--uncertainty", "--contours") else next(remaining, "")
        given.setdefault(flag[2:].replace("-", "_"), []).append(value)
    return {key: values if key in REPEATED else values[-1] for key, values in given.items()}


def plot_command(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "matchrun plot",
        usage="%(prog)s NAME -o FILE [flags of 'matchrun run']",
        description="Draws one of these:\n" + "\n".join(f"  {name:16}{text}" for name, text in PLOTS.items()),
        epilog="Example:\n  matchrun plot lambda -o lambda.pdf --Mt 172.5",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("name", metavar="NAME", choices=PLOTS, type=lambda name: name.replace("_", "-"))
    parser.add_argument(
        "-o", "--output", metavar="FILE", required=True, help="its ending is the format: .pdf, .png, .svg"
    )
    known, others = parser.parse_known_args(words)

    import matplotlib

    matplotlib.use("agg")
    from . import plot

    draw = getattr(plot, "lam" if known.name == "lambda" else known.name.replace("-", "_"))
    status = 0
    with warnings.catch_warnings(record=True) as caught:
        try:
            keywords = keywords_of(others)
            for key in keywords.keys() & {"ax", "scan", "trajectory", "result", "threads"}:
                raise InvalidInput(f"--{key} is not a flag of a plot")
            draw(output=known.output, **keywords)
        except (Error, OSError) as error:
            print(f"matchrun plot: error: {error}", file=sys.stderr)
            status = 2 if isinstance(error, InvalidInput | OSError) else 3 if isinstance(error, NoResult) else 1
    for note in dict.fromkeys(str(warning.message) for warning in caught):
        print(f"matchrun: warning: {note}", file=sys.stderr)
    return status


def main() -> int:
    words = sys.argv[1:]
    if words[:1] == ["plot"]:
        return plot_command(words[1:])
    # As in the compiled program; Python would wait for the library to return.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    return _core.main(words)


if __name__ == "__main__":
    sys.exit(main())
