"""What the package raises, and what it warns with."""


class Error(Exception):
    """The base of all that matchrun raises."""


class InvalidInput(Error, ValueError):
    """An argument breaks a rule, or asks for an order that is not built in."""


class NoResult(Error, ArithmeticError):
    """The input is valid, but no result exists at this point."""


class LandauPole(NoResult):
    """A coupling diverges at `scale` (GeV), before the scale that was asked for."""

    def __init__(self, message: str, scale: float) -> None:
        super().__init__(message, scale)
        self.scale = scale

    def __str__(self) -> str:
        return str(self.args[0])


class Singularity(NoResult):
    """An integral or a coefficient diverges at this point, as on some thresholds."""


class PrecisionLoss(NoResult):
    """Cancellations leave too few digits."""


class MatchrunWarning(UserWarning):
    """A likely slip in the input, or a limit of the result. The result's `notes` hold the same text."""

    def __init__(self, message: str, kind: str = "") -> None:
        super().__init__(message)
        self.kind = kind
        """As for the program's --no-warn, such as "unused" or "series"."""
