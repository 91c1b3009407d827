"""What Open-PSA has no element for, kept in its attributes, which other tools pass over."""

from ftl.formats.openpsa.document import Element

PREFIX = "ftlc-"
NAME = "name"  # the real name, where it is not a valid identifier
ALIAS = "alias"  # a gate that only passes on its input, to make it a top
LABEL = "label"  # of a common-cause member, which has no definition to hold it
CONTROLLABLE = "controllable"
LEVEL = "level"


def attribute_name(key: str, member: int | None = None) -> str:
    return f"{PREFIX}{key}" if member is None else f"{PREFIX}{member}-{key}"


def annotations(definition: Element, member: int | None = None) -> dict[str, str]:
    """Those of a definition, or of a group's member, counted from 1."""
    found = {}
    for child in definition.remarks:
        if child.tag == "attributes":
            prefix = attribute_name("", member)
            for attribute in child.children:
                if attribute.name.startswith(prefix):
                    found[attribute.name[len(prefix) :]] = attribute.attributes.get("value", "")
    return found
