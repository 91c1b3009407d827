"""Semantic tokens from the Pygments lexer: highlighting for editors without our grammar."""

from lsprotocol import types
from pygments.token import Comment, Keyword, Name, Number, Operator, String

from ftl.lsp.positions import Lines
from ftl.syntax.highlight import FtlLexer

# The most specific group of a token counts.
_TYPES = {
    Comment: "comment",
    String: "string",
    Number: "number",
    Keyword.Type: "number",
    Keyword: "keyword",
    Operator.Word: "keyword",
    Operator: "operator",
    Name.Attribute: "property",
    Name.Function: "function",
    Name: "variable",
}
LEGEND = types.SemanticTokensLegend(list(dict.fromkeys(_TYPES.values())), [])


def semantic_tokens(text: str, lines: Lines) -> types.SemanticTokens:
    """The text has `\\n` line ends. Each token is placed relative to the one before."""
    data: list[int] = []
    down, right = 0, lines.position(1, 1).character
    for _, token, part in FtlLexer().get_tokens_unprocessed(text):
        if "\n" in part:
            down, right = down + part.count("\n"), lines.units(part.rpartition("\n")[2])
            continue
        groups = reversed(token.split())
        if part and (kind := next((_TYPES[group] for group in groups if group in _TYPES), None)):
            data += [down, right, lines.units(part), LEGEND.token_types.index(kind), 0]
            down = right = 0
        right += lines.units(part)
    return types.SemanticTokens(data)
