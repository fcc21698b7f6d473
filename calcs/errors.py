from calcs.text import Text


class InputError(ValueError):
    """Input that cannot be used. `field` is its dotted name, such as `geometry.diameter_mm`."""

    def __init__(self, message: Text, *, field: str = "") -> None:
        super().__init__(f"{field}: {message}" if field else str(message))
        self.message = message
        self.field = field
