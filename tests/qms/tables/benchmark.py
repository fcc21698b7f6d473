"""Time the reader against `numpy.loadtxt` on a generated, noisy record: `python -m tests.qms.tables.benchmark`."""

import resource
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np

from qms.tables import read_rig_file

ROWS = 1_000_000
ROUNDS = 11


def write_records(points, commas):
    """In parts, so that writing does not set the peak of memory."""
    noise = np.random.default_rng(0)
    with points.open("w") as with_points, commas.open("w") as with_commas:
        with_points.write("Time (s),Displacement (mm),Force (kN)\n")
        with_commas.write("Time (s);Displacement (mm);Force (kN)\n")
        for start in range(0, ROWS, 10_000):
            t = np.arange(start, start + 10_000) / 1000
            x = 200 * np.sin(t / 16) + noise.normal(0, 0.4, len(t))
            force = 1.5 * x + 50 * np.cos(t / 16) + noise.normal(0, 0.6, len(t))
            lines = "".join(f"{a:.4f},{b:.4f},{c:.4f}\n" for a, b, c in zip(t, x, force, strict=True))
            with_points.write(lines)
            with_commas.write(lines.replace(",", ";").replace(".", ","))


def seconds(read, path):
    start = time.process_time()
    assert len(read(path)) == ROWS
    return time.process_time() - start


def by_reader(path):
    with path.open("rb") as file:
        return read_rig_file(file).force_kn


def by_numpy(path):
    return np.loadtxt(path, delimiter=",", skiprows=1)


def main():
    with tempfile.TemporaryDirectory() as folder:
        points, commas = Path(folder, "points.csv"), Path(folder, "commas.csv")
        write_records(points, commas)
        by_reader(points)
        print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
        for name, path in (("decimal points", points), ("decimal commas", commas)):
            pairs = [(seconds(by_reader, path), seconds(by_numpy, points)) for _ in range(ROUNDS)]
            ratio = statistics.median(ours / theirs for ours, theirs in pairs)
            print(f"{name}: {statistics.median(ours for ours, _ in pairs):.2f} s, {ratio:.2f} times numpy.loadtxt")


if __name__ == "__main__":
    main()
