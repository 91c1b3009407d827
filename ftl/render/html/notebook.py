"""What a notebook shows. It has no script and no style sheet, which would affect other cells."""

from ftl.analysis.results import TopReport
from ftl.diagnostics.wording import counted
from ftl.ir import Model
from ftl.render.caveats import chart_caveats, report_caveats
from ftl.render.diagram.drawing import Diagram
from ftl.render.diagram.markup import Content, tag
from ftl.render.diagram.svg import expansions, svg_element
from ftl.render.html.explorer import leading_sheets, sheets_left_out
from ftl.render.html.indicators import gate_table, indicator_table
from ftl.render.html.wording import code, named
from ftl.render.report.summary import facts

_MOST_TOPS = 8
_MOST_SYMBOLS = 300
_MOST_ROWS = 50


def model_html(model: Model) -> str:
    """The diagram of each top."""
    if not model.tops:
        return tag("p", f"A model of {counted(len(model.events), 'event')}, with no top to draw.")
    tops = model.tops[:_MOST_TOPS]
    parts: list[Content] = []
    for expansion in expansions(model, tops, None):
        diagram = Diagram(expansion)
        sheets = leading_sheets(diagram, _MOST_SYMBOLS // len(tops))
        picture = svg_element([(diagram, sheets)])
        parts += [tag("div", picture, style="overflow-x: auto"), sheets_left_out(diagram, sheets)]
    if more := len(model.tops) - len(tops):
        parts.append(
            tag(
                "p",
                f"Not shown: {counted(more, 'further top')}. ",
                code("ftlc draw"),
                " draws them all.",
            )
        )
    return tag("div", parts)


def report_html(report: TopReport) -> str:
    """The summary and the indicator table."""
    summary = (tag("li", tag("b", name), ": ", cell.text) for name, cell in facts(report, {}))
    return tag(
        "div",
        tag("p", tag("b", named(report.name, report.label))),
        tag("ul", summary),
        (
            tag("p", tag("em", caveat))
            for caveat in [*report_caveats(report), *chart_caveats(report)]
        ),
        indicator_table(report, None, _MOST_ROWS, sortable=False) if report.events else None,
        gate_table(report, _MOST_ROWS) if report.gates else None,
    )
