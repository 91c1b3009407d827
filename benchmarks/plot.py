"""The picture of the Aralia times."""

from pathlib import Path

import matplotlib as mpl
from matplotlib.figure import Figure


def plot_times(seconds: dict[str, tuple[float, float]], target: Path) -> None:
    """`seconds` has ftlc's time and SCRAM's for each tree."""
    trees = sorted(seconds, key=lambda tree: seconds[tree][1])
    ours, theirs = zip(*(seconds[tree] for tree in trees), strict=True)
    figure = Figure(figsize=(6.4, 1.2 + 0.17 * len(trees)), layout="constrained")
    axes = figure.subplots()
    axes.hlines(trees, ours, theirs, color="#c8c8c8", zorder=1)
    axes.scatter(ours, trees, color="#1b6ca8", label="ftlc", zorder=2)
    axes.scatter(theirs, trees, color="#d1702b", marker="s", s=26, label="SCRAM", zorder=2)
    axes.set(xscale="log", xlabel="Seconds for a full report, whole process")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.tick_params(labelsize=8)
    axes.margins(y=0.02)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower right", frameon=False)
    with mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": "ftlc"}):
        figure.savefig(target, metadata={"Date": None, "Creator": None})
