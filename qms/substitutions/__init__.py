"""An earlier type test in place of a new one."""
