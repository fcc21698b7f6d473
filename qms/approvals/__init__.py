"""The engineer's approvals, each bound to a hash of what was shown."""
