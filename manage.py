#!/usr/bin/env python3
"""The same program as `qms`."""

from qms.cli.main import main

if __name__ == "__main__":
    main()
