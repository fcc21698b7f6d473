"""Type-test programmes: pieces, declared ranges, records, verdicts, fits and reports."""
