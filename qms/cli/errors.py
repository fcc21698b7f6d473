class CannotRun(Exception):
    """Ends a command with one line that names the cause, and exit code 2."""
