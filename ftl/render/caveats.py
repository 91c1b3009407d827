"""What a reader must know before relying on a result, in the same words for every format."""

from collections.abc import Mapping
from typing import Any

from ftl.analysis.results import TopReport
from ftl.render.text import number_text

# JSON keys that are withheld together go by one name.
_KEY_NAMES = {
    "probability_classic": "classic probability",
    **dict.fromkeys(("birnbaum", "criticality", "fussell_vesely", "raw", "rrw"), "importance"),
    **dict.fromkeys(("exposed_weak_points", "covered_by"), "coverage"),
    "preventable": "preventability",
    "nESP": "Act",
    "nEWP": "Pas",
}


def report_caveats(report: TopReport) -> list[str]:
    caveats = []
    if report.limited:
        caveats.append("Partial: a time or memory limit stopped the analysis.")
    elif not report.complete:
        caveats.append("Incomplete: the analysis was cut short, as asked.")
    if report.probability is None and report.probability_bounds:
        caveats.append("The probability is bounded, not exact.")
    return caveats + withheld_caveats(report.withheld)


def chart_caveats(report: TopReport) -> list[str]:
    """On a terminal the charts show these themselves."""
    charts = (report.over_time, report.uncertainty)
    return [note for chart in charts if chart for note in chart.notes]


def withheld_caveats(withheld: Mapping[str, str]) -> list[str]:
    """One sentence for each reason."""
    keys: dict[str, dict[str, None]] = {}
    for key, reason in withheld.items():
        if key != "probability_classic" or withheld.get("probability") != reason:
            keys.setdefault(reason, {})[_KEY_NAMES.get(key, key.replace("_", " "))] = None
    return [f"Withheld ({', '.join(keys[reason])}): {reason.rstrip('.')}." for reason in keys]


def options_text(options: Mapping[str, Any]) -> str:
    """The recorded options, as they would be typed."""
    flags = []
    for key, value in options.items():
        flag = "--" + key.replace("_", "-")
        if value is True:
            flags.append(flag)
        elif isinstance(value, Mapping):
            flags += [f"{flag} {name}={setting}" for name, setting in value.items()]
        elif isinstance(value, list | tuple):
            flags += [f"{flag} {item}" for item in value]
        elif key == "max_memory":
            flags.append(f"{flag} {number_text(value / 2**20)}M")
        else:
            flags.append(f"{flag} {number_text(value, 15) if isinstance(value, float) else value}")
    return " ".join(flags)
