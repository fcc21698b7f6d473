"""Bring the Chinese catalogue in step with the source, compile it, and list what it lacks.

It needs no gettext programs. Each argument is a JSON file of {English: Chinese} to merge in. What is
lacking is printed in the same form.
"""

import ast
import json
import re
import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from io import BytesIO
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

ROOT = Path(__file__).parent.parent
PACKAGES = ("calcs", "labeling", "qms")
PO_FILE = ROOT / "qms/locale/zh_Hans/LC_MESSAGES/django.po"
MO_FILE = PO_FILE.with_suffix(".mo")
CONTEXT_END = "\x04"  # as gettext joins a context to its string

# What each marking function's first arguments are.
MARKERS = {
    **dict.fromkeys(("_", "gettext", "gettext_lazy", "gettext_noop", "text"), ("singular",)),
    **dict.fromkeys(("ngettext", "ngettext_lazy"), ("singular", "plural")),
    **dict.fromkeys(("pgettext", "pgettext_lazy"), ("context", "singular")),
    **dict.fromkeys(("npgettext", "npgettext_lazy"), ("context", "singular", "plural")),
}
_LITERAL = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_TEMPLATE_CALL = re.compile(rf"\b(?:_|n?p?gettext)\({_LITERAL}(?:, (?:{_LITERAL}|count))*\)")
_KEPT = re.compile(r"%\(\w+\)[-+.\d]*[a-z]|%[sd](?![a-z])|\{\w*\}|</?[a-z][^<>]*>")


class _Catalogue(Catalog):
    """Its header has no dates, names or versions, so that the same strings give the same bytes."""

    @property  # type: ignore[misc]
    def mime_headers(self) -> list[tuple[str, str]]:
        return [
            ("Project-Id-Version", "Isolator QMS"),
            ("Language", "zh_Hans"),
            ("Plural-Forms", "nplurals=1; plural=0;"),
            ("MIME-Version", "1.0"),
            ("Content-Type", "text/plain; charset=utf-8"),
            ("Content-Transfer-Encoding", "8bit"),
        ]


def strings_in(path: Path) -> Iterator[dict[str, str]]:
    source = path.read_text(encoding="utf-8")
    if path.suffix != ".py":
        source = "\n".join(_TEMPLATE_CALL.findall(templatize(source)))
    for node in ast.walk(ast.parse(source, path)):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and (parts := MARKERS.get(node.func.id)):
            literals = [each.value for each in node.args[: len(parts)] if isinstance(each, ast.Constant)]
            if len(literals) == len(parts) and all(each and isinstance(each, str) for each in literals):
                yield dict(zip(parts, map(str, literals), strict=True))


def source_strings() -> dict[str, str]:
    """The plural of each string, or else nothing, by its key."""
    found: dict[str, str] = {}
    for path in (path for package in PACKAGES for path in (ROOT / package).rglob("*")):
        if path.suffix in (".py", ".html", ".txt", ".svg") and (path.suffix == ".py" or "templates" in path.parts):
            for each in strings_in(path):
                key = _key(each.get("context"), each["singular"])
                found[key] = each.get("plural") or found.get(key, "")
    return found


def _key(context: str | None, singular: str) -> str:
    return f"{context}{CONTEXT_END}{singular}" if context else singular


def read_translations() -> dict[str, str]:
    """A fuzzy entry counts as none."""
    with PO_FILE.open("rb") as file:
        messages = [each for each in read_po(file, abort_invalid=True) if each.id and not each.fuzzy]
    return {_key(each.context, _first(each.id)): _first(each.string or "") for each in messages}


def _first(forms: str | tuple[str, ...] | list[str]) -> str:
    return forms if isinstance(forms, str) else forms[0]


def fits(english: str, chinese: str) -> bool:
    """True if a translation has its original's placeholders and tags, and no percent sign that would break it."""
    if not chinese or set(_KEPT.findall(english)) != set(_KEPT.findall(chinese)):
        return False
    bare = [Counter(re.findall("%%?", _KEPT.sub("", each))) for each in (english, chinese)]
    is_formatted = "%(" in english or "%%" in english
    return bare[0] == bare[1] or not (bare[1]["%"] if is_formatted else bare[1]["%%"])


def lacking(strings: Mapping[str, str], translations: Mapping[str, str]) -> list[str]:
    return sorted(key for key, plural in strings.items() if not fits(plural or key, translations.get(key, "")))


def catalogue_files(strings: Mapping[str, str], translations: Mapping[str, str]) -> tuple[bytes, bytes]:
    """The .po and the .mo. A translation that does not fit stays in the first as fuzzy, and out of the second."""
    catalogue = _Catalogue(
        locale="zh_Hans", header_comment="# Simplified Chinese, machine-made. See docs/languages.md.", fuzzy=False
    )
    unfit = set(lacking(strings, translations))
    for key, plural in sorted(strings.items()):
        context, _end, singular = key.rpartition(CONTEXT_END)
        chinese = translations.get(key, "")
        message = Message((singular, plural) if plural else singular, (chinese,) if plural else chinese)
        message.context, message.flags = context or None, {"fuzzy"} if chinese and key in unfit else set()
        catalogue[message.id] = message
    po, mo = BytesIO(), BytesIO()
    write_po(po, catalogue, width=0)
    write_mo(mo, catalogue)
    return po.getvalue(), mo.getvalue()


def main(additions: list[str]) -> int:
    strings, translations = source_strings(), read_translations()
    for name in additions:
        translations |= {key: chinese for key, chinese in json.loads(Path(name).read_bytes()).items() if chinese}
    for path, content in zip((PO_FILE, MO_FILE), catalogue_files(strings, translations), strict=True):
        path.write_bytes(content)
    wanted = lacking(strings, translations)
    print(json.dumps(dict.fromkeys(wanted, ""), ensure_ascii=False, indent=0))
    print(f"{len(wanted)} of {len(strings)} strings lack a translation that fits.", file=sys.stderr)
    return 1 if wanted else 0


if __name__ == "__main__":
    from django.conf import settings

    settings.configure()
    sys.exit(main(sys.argv[1:]))
