"""The package's exceptions. Each message names the cause and the remedy."""


class Error(ValueError):
    """Whatever reparam refuses or cannot do."""


class ParseError(Error):
    """Text or a file could not be read."""


class InputError(Error):
    """The input was read, but asks for something that makes no sense."""


class LimitError(Error):
    """The input is past a stated limit."""


class NumericalError(Error):
    """The computation broke down, or its result could not be verified."""
