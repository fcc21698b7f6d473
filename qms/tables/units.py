"""Units, each with its size in mm, kN or s, and the ways rigs spell them."""

import unicodedata

_KGF = 9.80665e-3
_LBF = 0.45359237 * _KGF

CLOCK = "h:m:s"
DISPLACEMENT_UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "um": 0.001, "in": 25.4}
FORCE_UNITS = {
    "kN": 1.0,
    "N": 0.001,
    "daN": 0.01,
    "MN": 1000.0,
    "kgf": _KGF,
    "tonf": 9.80665,
    "lbf": _LBF,
    "kip": 1000 * _LBF,
}
TIME_UNITS = {"s": 1.0, "ms": 0.001, "min": 60.0, "h": 3600.0, CLOCK: 1.0}
UNITS = {"displacement": DISPLACEMENT_UNITS, "force": FORCE_UNITS, "axial": FORCE_UNITS, "time": TIME_UNITS}

# "ton" is left out: it is 1,000 kg in some places and 2,000 lb in others.
_SPELLINGS = {
    "mm": "mm millimeter millimeters millimetre millimetres мм 毫米 公厘",
    "cm": "cm centimeter centimeters centimetre centimetres см 厘米 公分",
    "m": "m meter meters metre metres м 米",
    "um": "um μm micron microns мкм 微米",
    "in": "in inch inches",
    "kN": "kn kilonewton kilonewtons кн 千牛 千牛顿",
    "N": "n newton newtons н 牛 牛顿",
    "daN": "dan дан",
    "kgf": "kgf kg kp кгс кг 公斤 公斤力 千克力",
    "tonf": "tonf tf t tonne tonnes тс 吨 吨力 噸",
    "lbf": "lbf lb lbs",
    "kip": "kip kips kipf klbf klb",
    "s": "s sec secs second seconds sek seg sn с сек 秒 초",
    "ms": "ms msec millisecond milliseconds мс 毫秒",
    "min": "min mins minute minutes мин 分 分钟 분",
    "h": "h hr hrs hour hours ч 小时",
}
_BY_SPELLING = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
# In any other letter case, a meganewton could be a millinewton.
_EXACT = {"MN": "MN", "МН": "MN", CLOCK: CLOCK}


def known_unit(spelling: str) -> str:
    """The unit that a spelling means, or "".

    >>> known_unit("KN"), known_unit("Sec."), known_unit("ｍｍ"), known_unit("mN")
    ('kN', 's', 'mm', '')
    """
    spelling = unicodedata.normalize("NFKC", spelling).strip(" .")
    return _EXACT.get(spelling) or _BY_SPELLING.get(spelling.casefold(), "")


def quantity_of_unit(spelling: str) -> str:
    """One of "displacement", "force" and "time", or ""."""
    unit = known_unit(spelling)
    return next((quantity for quantity, units in UNITS.items() if unit in units), "")
