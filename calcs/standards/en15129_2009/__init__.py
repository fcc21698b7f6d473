"""EN 15129:2009, as the Doshin catalogue summarises it: its tables and rules."""
