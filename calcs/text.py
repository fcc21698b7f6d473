"""Sentences that are stored in one language and shown in another."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

Translate = Callable[[str], str]


def gettext_noop(message: str) -> str:
    """Mark a string for translation where it is shown."""
    return message


@dataclass(frozen=True)
class Text:
    """A translatable template with its values. A value that is itself a `Text` is translated too.

    >>> str(Text(gettext_noop("Only %(found)s heights were given."), {"found": 3}))
    'Only 3 heights were given.'
    """

    template: str
    values: Mapping[str, "str | int | float | Text"] | None = None

    def render(self, translate: Translate = str) -> str:
        if not self.values:
            return translate(self.template)
        values = {name: v.render(translate) if isinstance(v, Text) else v for name, v in self.values.items()}
        return translate(self.template) % values

    def __str__(self) -> str:
        return self.render()

    def to_json(self) -> dict[str, Any]:
        values = {name: v.to_json() if isinstance(v, Text) else v for name, v in (self.values or {}).items()}
        return {"template": self.template, "values": values}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Text":
        values = {name: cls.from_json(v) if isinstance(v, Mapping) else v for name, v in data["values"].items()}
        return cls(data["template"], values or None)


def text(template: str, /, **values: "str | int | float | Text") -> Text:
    """Make a `Text`. Message extraction reads this function's first argument, so pass a literal."""
    return Text(template, values or None)
