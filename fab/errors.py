"""The one family of errors."""


class HeliofabError(Exception):
    """Anything that heliofab refuses. The message is written for the user."""


class DesignError(HeliofabError):
    """The design cannot be read or made. `key` is the design key to change, where there is one."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class BuildError(HeliofabError):
    """The design is sound, but its files could not be written."""
