"""Symbols such as K_v and powers such as d^2, with real subscripts and superscripts."""

import re
from html import escape

_NO_WORD = r"\W\u3400-\u9fff"  # Chinese needs no space around a symbol
# One letter, so that a key such as `design_force_kn` stays as it is.
_SUBSCRIPT = re.compile(
    rf"(?<![^{_NO_WORD}])(?<!\.)([^{_NO_WORD}\d_])_([^{_NO_WORD}_²³]+(?:,[^{_NO_WORD}\d_²³]+)?)(?![^{_NO_WORD}²³])"
)
_POWER = re.compile(r"\^(?:\((-[\d.]+)\)|(\d+(?:\.\d+)?))")


def symbols_html(words: str) -> str:
    """Plain text as HTML.

    >>> symbols_html("K_h,max < d^2 of loads.max_force_kn")
    'K<sub>h,max</sub> &lt; d<sup>2</sup> of loads.max_force_kn'
    >>> symbols_html("刚度K_h的变化")
    '刚度K<sub>h</sub>的变化'
    """
    lowered = _SUBSCRIPT.sub(r"\1<sub>\2</sub>", escape(words))
    return _POWER.sub(lambda power: f"<sup>{power[1] or power[2]}</sup>", lowered)
