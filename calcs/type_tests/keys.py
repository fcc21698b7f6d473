"""The keys that several items share."""

from dataclasses import replace

from calcs.design.keys import Key
from calcs.routine import PROPERTIES
from calcs.text import Text, gettext_noop, text

_RATIO = gettext_noop("1 is 100 per cent.")
STRAIN = Key("strain", gettext_noop("Shear strain"), low=0, high=10, help=_RATIO)
STRESS = Key(
    "stress_mpa",
    gettext_noop("Compressive stress"),
    unit="MPa",
    low=-20,
    high=300,
    help=gettext_noop("The axial force over the piece's whole loaded area. Tension is negative."),
)
SWING = Key("swing", gettext_noop("Load amplitude"), high=1.5, help=gettext_noop("Over the mean load, such as 0.3."))
FREQUENCY = Key("frequency_hz", gettext_noop("Frequency"), unit="Hz", high=100)
TEMPERATURE = Key("temperature_c", gettext_noop("Temperature"), unit="°C", low=-100, high=200)
HOURS = Key("hours", gettext_noop("Duration"), unit="h")
DAMAGED = Key("damaged", gettext_noop("Damage seen after the test"), "boolean")

MEASURED = {
    name: Key(name, each.label, unit=each.unit, low=1e-6, high=1e6 if name == "kv_kn_per_mm" else 1e4)
    for name, each in PROPERTIES.items()
} | {
    "heq": Key("heq", PROPERTIES["heq"].label, high=0.63, help=gettext_noop("0.24 is 24 per cent.")),
    "shear_modulus_mpa": Key("shear_modulus_mpa", gettext_noop("Shear modulus"), unit="MPa", high=50),
}

# Labels of declared limits stand alone in a form, so each is a whole phrase.
_CHANGES = {
    "kv_kn_per_mm": ("kv", gettext_noop("Lowest change in K_v"), gettext_noop("Highest change in K_v")),
    "kh_kn_per_mm": ("kh", gettext_noop("Lowest change in K_h"), gettext_noop("Highest change in K_h")),
    "heq": ("heq", gettext_noop("Lowest change in h_eq"), gettext_noop("Highest change in h_eq")),
    "kd_kn_per_mm": ("kd", gettext_noop("Lowest change in K_d"), gettext_noop("Highest change in K_d")),
    "k2_kn_per_mm": ("k2", gettext_noop("Lowest change in K_2"), gettext_noop("Highest change in K_2")),
    "qd_kn": ("qd", gettext_noop("Lowest change in Q_d"), gettext_noop("Highest change in Q_d")),
    "shear_modulus_mpa": ("g", gettext_noop("Lowest change in G"), gettext_noop("Highest change in G")),
}
_SETTINGS = (
    Key("cold_rise_percent", gettext_noop("Greatest rise in the cold†"), unit="%", high=200),
    Key("cold_fall_percent", gettext_noop("Greatest fall in the cold†"), unit="%", high=100),
    Key("warm_change_percent", gettext_noop("Greatest change in the warm†"), unit="%", high=100),
    Key("later_cycles_ratio", gettext_noop("Least over greatest value, from cycle 2†"), low=0.1, high=1),
    Key("all_cycles_ratio", gettext_noop("Least over greatest stiffness, from cycle 1†"), low=0.1, high=1),
    Key("displacement_factor", gettext_noop("Factor on the maximum displacement†"), low=1, high=3),
)
CONFIRM = gettext_noop("† This is our default. Confirm it against your copy of the standard.")


def change_keys(name: str) -> tuple[Key, Key]:
    """The declared range of a property's change from its reference value."""
    short, lowest, highest = _CHANGES[name]
    return (
        Key(f"min_{short}_change_percent", lowest, unit="%", low=-99, high=0, help=gettext_noop("A loss is negative.")),
        Key(f"max_{short}_change_percent", highest, unit="%", low=0, high=1000),
    )


def setting_key(name: str, default: float) -> Key:
    return replace(next(key for key in _SETTINGS if key.name == name), default=default, help=CONFIRM)


def required(key: Key) -> Key:
    return replace(key, required=True)


def axis(key: Key) -> Text:
    return text("%(name)s (%(unit)s)", name=Text(key.label), unit=key.unit) if key.unit else Text(key.label)
