"""The whole report: one file that needs no network."""

from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from hashlib import sha256
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from ftl.analysis.results import TopReport
from ftl.diagnostics.wording import counted
from ftl.failure.points import point_probabilities
from ftl.loading.load import Loaded
from ftl.render.caveats import report_caveats
from ftl.render.diagram.markup import Content, Markup, join, tag
from ftl.render.diagram.tree import Tree
from ftl.render.html.charts import charts
from ftl.render.html.explorer import explorer
from ftl.render.html.findings import Finding, findings, findings_html
from ftl.render.html.indicators import gate_table, indicator_panel, table
from ftl.render.html.leading import leading_points
from ftl.render.html.points import points_panel
from ftl.render.html.record import record
from ftl.render.html.wording import aside, code, listed, named, notice

if TYPE_CHECKING:
    from ftl.analysis.top import TopAnalysis

# In all the diagrams of one page: about 2 MB of SVG. The outline has no such limit.
MAX_SYMBOLS = 4000
_STYLES = ("page.css", "tree.css", "print.css")
_SCRIPTS = ("logic.js", "whatif.js", "outline.js", "viewer.js", "table.js", "start.js")


def html_report(
    loaded: Loaded,
    reports: "Iterable[tuple[TopAnalysis, TopReport]]",
    options: Mapping[str, Any],
    sort: str | None = None,
    limit: int | None = None,
) -> str:
    """`sort` and `limit` say how each indicator table is shown at first."""
    probabilities = point_probabilities(loaded.model)
    sections, summaries, spare = [], [], MAX_SYMBOLS
    for number, (top, report) in enumerate(reports, 1):
        tree = Tree(loaded.model, report.name, probabilities, top.with_chances)
        leading = leading_points(top, report, options)
        found = findings(report, leading, tree)
        summaries.append((report, found))
        points = points_panel(report, leading, tree)
        # What a small top leaves of its share goes to the later ones.
        share = spare // (len(loaded.model.tops) - number + 1)
        spare -= min(share, 2 * sum(len(node.inputs) for node in tree.nodes))
        figures = charts(report)
        sections.append(
            tag(
                "article",
                _heading(report, tree, loaded),
                notice("Read this first", _caveats(top, report)),
                _part("Findings", findings_html(found)),
                _part("Tree", explorer(tree, report.positive, points, f"top-{number}-", share)),
                _part("Indicators", indicator_panel(report, sort, limit)),
                _part("Charts", tag("div", figures, class_="charts")) if figures else None,
                _part("Gates", gate_table(report)) if report.gates else None,
                class_="top",
                id=f"top-{number}",
            )
        )
    first = summaries[0][0]
    subject = ", ".join(loaded.files) if len(summaries) > 1 else first.label or first.name
    return _document(
        f"{subject}: fault-tree report",
        _overview(loaded, summaries) if len(summaries) > 1 else None,
        sections,
        tag("footer", _part("Made from", record(loaded, options)), id="record"),
    )


def _caveats(top: "TopAnalysis", report: TopReport) -> list[str]:
    """A model with no probabilities at all is a normal one, and its findings say so."""
    if top.missing_probabilities and not top.point_probabilities:
        normal = report.withheld.get("probability")
        others = {key: reason for key, reason in report.withheld.items() if reason != normal}
        report = replace(report, withheld=others)
    return report_caveats(report)


def _part(title: str, content: Content) -> Markup:
    return join(tag("h2", title), content, Markup("\n"))


def _heading(report: TopReport, tree: Tree, loaded: Loaded) -> Markup:
    events = sum(node.kind == "event" for node in tree.nodes)
    gates = sum(node.is_gate and node.named for node in tree.nodes)
    return tag(
        "header",
        tag("h1", tag("bdi", report.label or report.name)),
        aside(
            ["Fault-tree report on ", code(report.name), " in ", _files(loaded)],
            f" · {counted(events, 'prime event')} · {counted(gates, 'gate')}",
            [
                " · ",
                tag(
                    "a",
                    f"{counted(len(loaded.diagnostics), 'message')} about the model",
                    href="#record",
                ),
            ]
            if loaded.diagnostics
            else None,
        ),
    )


def _files(loaded: Loaded) -> Markup:
    return listed([*map(code, loaded.files)])


def _overview(loaded: Loaded, tops: Sequence[tuple[TopReport, dict[str, Finding]]]) -> Markup:
    headers = (tag("th", title, class_="word") for title in ["Top", *tops[0][1]])
    rows = (
        tag(
            "tr",
            tag(
                "th",
                tag("a", named(report.name, report.label), href=f"#top-{number}"),
                None if report.complete else " (incomplete)",
            ),
            (tag("td", finding.answer, class_="word") for finding in found.values()),
        )
        for number, (report, found) in enumerate(tops, 1)
    )
    return join(
        tag(
            "header",
            tag("h1", "Fault-tree report"),
            aside(f"{counted(len(tops), 'top')} in ", _files(loaded)),
        ),
        _part("Overview", table("Overview", headers, rows)),
    )


def _document(title: str, *content: Content) -> str:
    style = _assets(_STYLES)
    script = Markup(f'"use strict";\n{_assets(_SCRIPTS)}')
    policy = (
        f"default-src 'none'; style-src {_hash(style)}; script-src {_hash(script)}; "
        "img-src data:; base-uri 'none'; form-action 'none'"
    )
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        tag("link", rel="icon", href="data:,"),  # or the browser asks the server for one
        tag("style", style),
    )
    body = tag("body", tag("main", *content), tag("script", script))
    return f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"


def _assets(names: Sequence[str]) -> Markup:
    folder = files("ftl.render.html") / "assets"
    return Markup("\n".join((folder / name).read_text("utf-8") for name in names))


def _hash(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
