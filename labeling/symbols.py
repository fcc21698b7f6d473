"""Symbols such as K_v and powers such as d^2, with real subscripts and superscripts."""

import re
from html import escape

# One letter, so that a key such as `design_force_kn` stays as it is.
_SUBSCRIPT = re.compile(r"(?<![\w.])([^\W\d_])_([^\W_²³]+(?:,[^\W\d_²³]+)?)(?![^\W²³])")
_POWER = re.compile(r"\^(?:\((-[\d.]+)\)|(\d+(?:\.\d+)?))")


def symbols_html(words: str) -> str:
    """Plain text as HTML.

    >>> symbols_html("K_h,max < d^2 of loads.max_force_kn")
    'K<sub>h,max</sub> &lt; d<sup>2</sup> of loads.max_force_kn'
    """
    lowered = _SUBSCRIPT.sub(r"\1<sub>\2</sub>", escape(words))
    return _POWER.sub(lambda power: f"<sup>{power[1] or power[2]}</sup>", lowered)
