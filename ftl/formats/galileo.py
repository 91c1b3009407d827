"""The static part of the Galileo format (.dft) to a model."""

import re

from ftl.diagnostics import Diagnostic, Note, Span
from ftl.diagnostics.wording import counted
from ftl.formats.findings import Findings, excerpt
from ftl.formats.galileo_tokens import Token, statements
from ftl.formats.numbers import read_number
from ftl.ir import Call, Constant, Event, Formula, Gate, Law, Model, Operation, Ref

_VOTE = re.compile(r"vot([0-9]{1,9})|([0-9]{1,9})of([0-9]{1,9})")
_DYNAMIC = {
    "pand": "priority AND gate",
    "por": "priority OR gate",
    "sand": "sequential AND gate",
    "seq": "sequence enforcer",
    "mutex": "mutual exclusion",
    "csp": "cold spare gate",
    "wsp": "warm spare gate",
    "hsp": "hot spare gate",
    "spare": "spare gate",
    "fdep": "functional dependency",
    "pdep": "probabilistic dependency",
    "rdep": "rate dependency",
}
_READ = ("prob", "lambda", "repair", "dorm")
# Attributes that can change the result, with the value at which they do not.
_NEUTRAL = {"cov": 1.0, "res": 0.0, "repl": 1.0, "phases": 1.0}
_OTHER_LAWS = ("rate", "shape", "mean", "stddev", "interval", "ph", "failurestates")


def read_galileo(text: str, file: str) -> tuple[Model, list[Diagnostic]]:
    """After an error the model is a best effort."""
    if not text:  # empty or undecodable, which the caller reports
        return Model(allow_negation=True), []
    reader = _Reader()
    for tokens in statements(text, file, reader.findings):
        reader.statement(tokens)
    return reader.model(file), reader.findings.diagnostics()


class _Reader:
    def __init__(self) -> None:
        self.findings = Findings()
        self._events: dict[str, Event] = {}
        self._gates: dict[str, Gate] = {}
        self._top: Token | None = None
        self._uses: list[Token] = []
        self._lost = False  # a statement could not be read, and may have defined any name

    def model(self, file: str) -> Model:
        known = {**self._gates, **self._events}
        missing: dict[str, Event] = {}
        for use in self._uses:
            if use.text not in known and use.text not in missing:
                missing[use.text] = Event(use.text, span=use.span)
                if not self._lost:
                    meant = self.findings.did_you_mean(use.text, known)
                    message = f"{excerpt(use.text)} is not defined"
                    self.findings.error("undefined-name", message, use.span, meant)
        if self._top is None and not self._lost:
            advice = 'name the top event, as in `toplevel "System";`'
            self.findings.error("syntax", "the file has no `toplevel`", Span(file, 1, 1), advice)
        tops = (self._top.text,) if self._top else ()
        return Model(self._events | missing, {}, self._gates, tops, allow_negation=True)

    def _syntax(self, message: str, token: Token, suggestion: str | None = None) -> None:
        self._lost = True
        self.findings.error("syntax", message, token.span, suggestion)

    def statement(self, tokens: list[Token]) -> None:
        name, *rest = tokens
        if name.word == "toplevel":
            self._toplevel(name, rest)
        elif name.word == "param" and len(rest) == 1:
            message = "`param` leaves a value open, and every value must be a number"
            self.findings.error("unsupported", message, name.span)
        elif name.word == "=" or not name.text.strip():
            self._syntax("expected a name", name)
        elif earlier := self._gates.get(name.text) or self._events.get(name.text):
            notes = [Note("first defined here", earlier.span)]
            message = f"{excerpt(name.text)} is defined twice"
            self.findings.error("duplicate-name", message, name.span, notes=notes)
        elif not rest or (rest[1:] and rest[1].word == "=" and not _dynamic(rest[0])):
            self._events[name.text] = Event(name.text, law=self._law(name, rest), span=name.span)
        else:
            formula = self._formula(name, rest[0], rest[1:]) or Constant(False)
            self._gates[name.text] = Gate(name.text, formula, span=name.span)

    def _toplevel(self, keyword: Token, rest: list[Token]) -> None:
        if len(rest) != 1 or rest[0].word == "=":
            self._syntax("`toplevel` takes one name, and then `;`", (rest or [keyword])[0])
        elif self._top:
            notes = [Note("the first is here", self._top.span)]
            self.findings.error("syntax", "a file has one `toplevel`", keyword.span, notes=notes)
        else:
            self._top = rest[0]
            self._uses.append(rest[0])

    def _formula(self, name: Token, kind: Token, inputs: list[Token]) -> Formula | None:
        vote = _VOTE.fullmatch(kind.word)
        if dynamic := _dynamic(kind):
            self._refuse_dynamic(name, kind, dynamic)
            return None
        if kind.word not in ("and", "or") and not vote:
            advice = "the static gates are `and`, `or`, and votes such as `2of3` or `vot2`"
            self._syntax(f"expected a gate type or `key=value`, not {_shown(kind)}", kind, advice)
            return None
        if not inputs:
            self._syntax(f"the gate {excerpt(name.text)} has no input", kind)
            return None
        for index, token in enumerate(inputs):
            if token.word in ("=", "and", "or", "toplevel") or _VOTE.fullmatch(token.word):
                last = [kind, *inputs][max(index - {"=": 2, "toplevel": 0}.get(token.word, 1), 0)]
                self._syntax(f"expected `;` after {_shown(last)}", last)
                return None
        self._uses += inputs
        refs = self._references(name, inputs, counts=bool(vote))
        if vote:
            return self._vote(kind, vote, refs)
        if len(refs) == 1:
            return refs[0]
        return Operation("and" if kind.word == "and" else "or", refs, span=kind.span)

    def _references(self, gate: Token, inputs: list[Token], counts: bool) -> tuple[Ref, ...]:
        seen, refs = set(), []
        for token in inputs:
            if token.text in seen:
                effect = "it counts each time" if counts else "the repeat changes nothing"
                message = f"`{token.text}` is a repeated input of `{gate.text}`"
                self.findings.warn("repeated-input", message, token.span, effect, kind=effect)
            if counts or token.text not in seen:
                refs.append(Ref(token.text, span=token.span))
            seen.add(token.text)
        return tuple(refs)

    def _vote(self, kind: Token, vote: re.Match[str], refs: tuple[Ref, ...]) -> Formula | None:
        least, stated = int(vote[1] or vote[2]), int(vote[3] or len(refs))
        if stated != len(refs) or least > len(refs):
            message = f"`{kind.text}` has {counted(len(refs), 'input')}"
        elif least == 0:
            message = f"`{kind.text}` asks for no input, and must ask for at least 1"
        else:
            return Operation("atleast", refs, least, span=kind.span)
        self.findings.error("bad-value", message, kind.span)
        return None

    def _refuse_dynamic(self, name: Token, kind: Token, dynamic: str) -> None:
        advice = "only static trees are analysed: `and`, `or` and votes"
        if dynamic in ("pand", "por"):
            ours = "prob_and" if dynamic == "pand" else "prob_or"
            advice = f"it depends on the order of failures; it is not the probability gate `{ours}`"
        message = f"{excerpt(name.text)} is a dynamic gate: `{dynamic}`, a {_DYNAMIC[dynamic]}"
        self.findings.error("unsupported", message, kind.span, advice)

    def _law(self, name: Token, tokens: list[Token]) -> Law | None:
        values: dict[str, float] = {}
        for index in range(0, len(tokens), 3):
            key, *rest = tokens[index : index + 3]
            if len(rest) < 2 or rest[0].word != "=" or not key.word:
                if index and not (rest and rest[0].word == "=") and key.word not in _READ:
                    self._syntax(
                        f"expected `;` after {_shown(tokens[index - 1])}", tokens[index - 1]
                    )
                else:
                    self._syntax("expected `key=value`", key)
                return None
            if key.word in values:
                message = f"`{key.text}` is given twice for {excerpt(name.text)}"
                self.findings.error("bad-value", message, key.span)
            if (value := self._value(key, rest[1])) is None:
                return None
            values[key.word] = value
        rate, repair = values.get("lambda"), values.get("repair")
        if "prob" in values and (rate or repair):
            message = f"{excerpt(name.text)} has both `prob` and a rate"
            advice = "tools differ on what that means: keep one"
            self.findings.error("bad-value", message, name.span, advice)
        elif "prob" in values:
            return Law("constant", (values["prob"],))
        elif rate is not None and repair:
            return Law("repairable", (rate, Call("div", (1.0, repair), name.span)))
        elif rate is not None:
            return Law("exponential", (rate,))
        elif repair:
            self.findings.error("bad-value", "`repair` needs `lambda`", name.span)
        return None

    def _value(self, key: Token, token: Token) -> float | None:
        word = key.word
        if word not in (*_READ, *_NEUTRAL):
            meant = None if word in _OTHER_LAWS else self.findings.did_you_mean(word, _READ)
            advice = meant or "give `prob`, or `lambda` with or without `repair`"
            message = f"the attribute {excerpt(key.text)} is not read"
            self.findings.error("unsupported", message, key.span, advice)
            return None
        try:
            value = read_number(token.text.replace("−", "-"))
        except ValueError as cause:
            self.findings.error("bad-value", f"{excerpt(token.text)} {cause}", token.span)
            return None
        if value < 0 or (word == "prob" and value > 1):
            allowed = "from 0 to 1" if word == "prob" else "0 or more"
            message = f"`{word}` is {token.text}, and must be {allowed}"
            self.findings.error("bad-value", message, token.span)
            return None
        if word == "cov" and value == 0:
            # Old files carry it on every event, to say that no coverage model is in use.
            advice = "every failure is taken as covered: none fails the system by itself"
            self.findings.warn("not-analysed", "not analysed: `cov=0`", key.span, advice)
        elif value != _NEUTRAL.get(word, value):
            message = f"`{word}={token.text}` changes the result, and is not analysed"
            advice = f"only `{word}={_NEUTRAL[word]:g}` is read"
            self.findings.error("unsupported", message, key.span, advice)
        return value


def _dynamic(token: Token) -> str | None:
    """Variants such as `pand-excl` and `por<` go by their stem."""
    stem = re.split(r"[-_<]", token.word, maxsplit=1)[0]
    return stem if stem in _DYNAMIC else None


def _shown(token: Token) -> str:
    return excerpt(f'"{token.text}"' if token.quoted else token.text)
