"""Prints ZPL as the ZPL II Programming Guide describes it, and fails at any command that a label has no need of."""

import re

import numpy as np
import zxingcpp

COUNTS = dict(zip("GHIJKLMNOPQRSTUVWXY", range(1, 20), strict=True))
COUNTS |= dict(zip("ghijklmnopqrstuvwxyz", range(20, 401, 20), strict=True))


def printed(zpl):
    """The dots of each label, turned so that its text reads from the left."""
    labels, settings = [], {}
    before, *commands = zpl.decode("ascii").replace("\n", "").split("^")
    assert not before
    assert b"~" not in zpl
    for command in commands:
        name, values = command[:2], command[2:]
        if name == "XA":
            settings, dots = {}, None
        elif name in ("PW", "LL", "LH", "FO"):
            settings[name] = [int(value) for value in values.split(",")]
        elif name == "GF":
            dots = np.zeros(settings["LL"] + settings["PW"], bool) if dots is None else dots
            left, top = np.add(settings["LH"], settings["FO"])
            graphic = graphic_field(values)
            assert not graphic[:, dots.shape[1] - left :].any()
            dots[top : top + len(graphic), left:] |= graphic[:, : dots.shape[1] - left]
        elif name == "XZ":
            labels.append(np.rot90(dots))
        else:
            assert command == "FS"
    return labels


def graphic_field(values):
    sent, total, row_bytes, data = re.fullmatch(r"A,(\d+),(\d+),(\d+),(.*)", values).groups()
    rows, row, count, digits = [], "", 0, 2 * int(row_bytes)
    for character in data:
        if character in COUNTS:
            count += COUNTS[character]
        elif character == ",":
            row = row.ljust(digits, "0")
        elif character == ":":
            assert not row
            row = rows[-1]
        else:
            row, count = row + character * (count or 1), 0
        if len(row) == digits:
            rows.append(row)
            row = ""
    content = bytes.fromhex("".join(rows))
    assert not row
    assert int(sent) == int(total) == len(content) <= 99_999
    return np.unpackbits(np.frombuffer(content, np.uint8)).reshape(len(rows), -1).astype(bool)


def scanned(dots):
    return [code.text for code in zxingcpp.read_barcodes(np.where(dots, 0, 255).astype(np.uint8, order="C"))]


def inked(dots):
    """Without its white margins."""
    rows, columns = np.nonzero(dots)
    return dots[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
