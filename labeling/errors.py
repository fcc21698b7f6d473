from calcs.text import Text


class RenderError(RuntimeError):
    """A PDF cannot be made whole. The message is one line that names the cause, and what to install if that helps."""

    def __init__(self, message: Text) -> None:
        super().__init__(str(message))
        self.message = message
