"""Time 200 generated labels against one WeasyPrint document a label: `python -m tests.labeling.benchmark`."""

import statistics
import time

from labeling.labels import render_labels, render_sheets
from labeling.pdf import FONT_STACK, render_pdf
from labeling.qr import qr_data_url
from labeling.zpl import render_zpl
from tests.labeling.samples import run_of

LABELS = 200
ROUNDS = 3
STYLE = f"""
@page {{ size: 140mm 30mm; margin: 1mm }}
body {{ margin: 0; font: bold 9.25mm/13mm "DejaVu Sans Mono", {FONT_STACK}; white-space: pre }}
img {{ position: absolute; right: 0; width: 28mm }}
"""


def one_document_each(labels):
    for label in labels:
        words = f"{label.maker}  {label.kind}\n{label.serial}  {label.size_code}"
        render_pdf(f'<style>{STYLE}</style><img src="{qr_data_url(label.url)}">{words}')


def seconds(render, labels):
    start = time.process_time()
    render(labels)
    return time.process_time() - start


def main():
    ways = {"a PDF each": render_labels, "A4 sheets": render_sheets, "ZPL, 203 dpi": lambda run: render_zpl(run, 203)}
    for script, maker in (("Latin", "Example Rubber"), ("Chinese", "示例隔震橡胶")):
        labels = run_of(LABELS, maker=maker)
        render_labels(labels[:1])  # loads the libraries
        baseline = seconds(one_document_each, labels)
        print(f"{script}, one document a label: {baseline:.1f} s")
        for name, render in ways.items():
            taken = statistics.median(seconds(render, labels) for _ in range(ROUNDS))
            print(f"{script}, {name}: {taken:.2f} s, {baseline / taken:.1f} times faster")


if __name__ == "__main__":
    main()
