"""The two ways in which a derivation stops."""


class DerivationError(Exception):
    """A stage cannot do its job: a tool or a file is missing, or an input is beyond its reach."""


class CheckError(DerivationError):
    """An exact identity that the result must obey does not hold."""
