"""The procedure of each item."""

from calcs.errors import InputError
from calcs.text import text
from calcs.type_tests.procedures import capacity, cyclic, durability, rubber, series, tension
from calcs.type_tests.procedures.base import Procedure
from calcs.type_tests.subject import Subject

_PROCEDURES: dict[str, type[Procedure]] = {
    "isolator.compression": cyclic.Compression,
    "isolator.compression_capacity": capacity.CompressionCapacity,
    "isolator.shear": cyclic.Shear,
    "isolator.ramp": cyclic.Ramp,
    "isolator.tension": tension.Tension,
    "isolator.shear_by_strain": series.ShearByStrain,
    "isolator.shear_by_stress": series.ShearByStress,
    "isolator.shear_by_frequency": series.ShearByFrequency,
    "isolator.shear_by_repetition": series.ShearByRepetition,
    "isolator.shear_by_temperature": series.ShearByTemperature,
    "isolator.compression_by_strain": series.CompressionByStrain,
    "isolator.compression_by_stress": series.CompressionByStress,
    "isolator.ultimate": capacity.Ultimate,
    "isolator.ageing": durability.Ageing,
    "isolator.creep": durability.Creep,
    "inner.shear_by_temperature": series.RubberByTemperature,
}


def procedure_for(item: str, subject: Subject) -> Procedure:
    for listed in subject.edition.type_tests.items:
        if listed.id == item:
            return _PROCEDURES.get(item, rubber.Rubber)(listed, subject)
    raise InputError(text("%(standard)s has no such item.", standard=subject.edition.name), field="item")
