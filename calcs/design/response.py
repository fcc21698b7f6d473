"""An isolator's shear properties at one strain (ISO 22762-3:2010 7.3.2 and Annex F; GB 20688.3-2006 Annex D)."""

import math

from calcs.design.curves import StrainCurve, curve_of
from calcs.design.model import Lead
from calcs.design.shape import HOLES, hole_area_mm2
from calcs.design.sheet import Sheet
from calcs.design.working import Working

SHEAR_SYMBOLS = {"kh_kn_per_mm": "K_h", "heq": "h_eq", "kd_kn_per_mm": "K_d", "qd_kn": "Q_d", "ki_kn_per_mm": "K_i"}
_POST_YIELD_STEPS = ("γ", "G_eq", "K_r", "K_p", "C_r", "C_p")


def lrb_stiffness_kn_per_mm(*, kd_kn_per_mm: float, qd_kn: float, displacement_mm: float) -> float:
    """The secant stiffness of a bilinear loop beyond yield (ISO Eq. 15).

    >>> lrb_stiffness_kn_per_mm(kd_kn_per_mm=1, qd_kn=50, displacement_mm=100)
    1.5
    """
    return kd_kn_per_mm + qd_kn / displacement_mm


def initial_stiffness_factor(*, strength_ratio: float, damping_ratio: float) -> float | None:
    """K_i over K_h of the bilinear loop with this U and h_eq (ISO Eq. F.9). No such loop exists unless 2U > π·h_eq.

    >>> round(initial_stiffness_factor(strength_ratio=0.408, damping_ratio=0.24), 2)
    5.96
    """
    spare = 2 * strength_ratio - math.pi * damping_ratio
    return 1 + math.pi * damping_ratio * strength_ratio / spare if spare > 0 and strength_ratio < 1 else None


class ShearResponse(Working):
    """`values` holds what the design allows to be calculated, by the keys of `SHEAR_SYMBOLS`.

    `softening` is the factor of ISO Eq. 13 on the rubber's stiffness.
    """

    def __init__(self, sheet: Sheet, strain: float, softening: float | None = None) -> None:
        super().__init__({symbol: sheet.symbols[symbol] for symbol in ("G", "A", "T_r", "n_h", "d_i")})
        self.state("γ", strain)
        self.state("k_σ", softening)
        self.strain = strain
        self.curves: list[StrainCurve] = []
        self.values: dict[str, float] = {}
        self.workings: dict[str, tuple[str, ...]] = {}
        self._sheet, self._rubber = sheet, sheet.design.rubber
        self.displacement_mm = self.derive("X", "{γ} × {T_r}", strain * sheet["total_rubber_mm"], "mm")
        if sheet.design.lead:
            self._lead_rubber(sheet.design.lead)
        else:
            self._rubber_alone()

    def _put(self, key: str, formula: str, value: float, unit: str, *after: str) -> float:
        self.values[key] = self.derive(SHEAR_SYMBOLS[key], formula, value, unit)
        self.workings[key] = self.lines(*after, SHEAR_SYMBOLS[key])
        return value

    def _at_strain(self, symbol: str, at_full_strain: float, curve: StrainCurve | None) -> float:
        if curve is None or self.strain == 1:
            self.state(symbol, at_full_strain)
            return at_full_strain
        self.curves.append(curve)
        self.state(f"{symbol}(1)", at_full_strain)
        formula = curve.formula(self.strain)
        scaled = formula if at_full_strain == 1 else f"{{{symbol}(1)}} × {formula}"
        return self.derive(symbol, scaled, at_full_strain * curve.ratio(self.strain))

    def _rubber_stiffness(self, area: str, area_mm2: float, curve: StrainCurve | None) -> tuple[str, float]:
        modulus = self._at_strain("G_eq", self._rubber.shear_modulus_mpa, curve)
        formula = ("{k_σ} × " if "k_σ" in self.symbols else "") + f"{{G_eq}} × {area} / {{T_r}} / 1000"
        return formula, self.symbols.get("k_σ", 1) * modulus * area_mm2 / self.symbols["T_r"] / 1000

    def _rubber_alone(self) -> None:
        rubber = self._rubber
        formula, kh = self._rubber_stiffness("{A}", self.symbols["A"], curve_of(rubber, "shear_modulus_curve"))
        self._put("kh_kn_per_mm", formula, kh, "kN/mm", "γ", "G_eq")
        if rubber.damping_ratio is not None:
            self.values["heq"] = self._at_strain("h_eq", rubber.damping_ratio, curve_of(rubber, "damping_curve"))
            self.workings["heq"] = self.lines("γ", "h_eq")
        if rubber.strength_ratio is None:
            return
        share = self._at_strain("U", rubber.strength_ratio, curve_of(rubber, "strength_ratio_curve"))
        if share >= 1:
            return
        self._put("kd_kn_per_mm", "(1 − {U}) × {K_h}", (1 - share) * kh, "kN/mm", "U")
        self._put("qd_kn", "{U} × {K_h} × {X}", share * kh * self.displacement_mm, "kN", "X")
        damping = self.values.get("heq")
        if damping and (factor := initial_stiffness_factor(strength_ratio=share, damping_ratio=damping)):
            formula = "(2 × {U} − π × {h_eq} × (1 − {U})) / (2 × {U} − π × {h_eq}) × {K_h}"
            self._put("ki_kn_per_mm", formula, factor * kh, "kN/mm")

    def _lead_rubber(self, lead: Lead) -> None:
        lead_area = self.derive("A_p", HOLES, hole_area_mm2(self._sheet.geometry), "mm²")
        self.state("σ_p", lead.yield_stress_mpa)
        qd = self._put("qd_kn", "{σ_p} × {A_p} / 1000", lead.yield_stress_mpa * lead_area / 1000, "kN", "A_p")
        kd = self._post_yield_stiffness(lead, lead_area)
        kh = lrb_stiffness_kn_per_mm(kd_kn_per_mm=kd, qd_kn=qd, displacement_mm=self.displacement_mm)
        self._put("kh_kn_per_mm", "{K_d} + {Q_d} / {X}", kh, "kN/mm", *_POST_YIELD_STEPS, "K_d", "X")
        self.state("α", self._sheet.setting("lead.initial_stiffness_ratio", lead.initial_stiffness_ratio))
        ki = self._put("ki_kn_per_mm", "{α} × {K_d}", self.symbols["α"] * kd, "kN/mm")
        beyond_yield = self.displacement_mm - self.derive("X_y", "{Q_d} / ({K_i} − {K_d})", qd / (ki - kd), "mm")
        if beyond_yield > 0:
            energy = self.derive("W_d", "4 × {Q_d} × ({X} − {X_y})", 4 * qd * beyond_yield, "kN·mm")
            damping = energy / (2 * math.pi * kh * self.displacement_mm**2)
            self._put("heq", "{W_d} / (2 × π × {K_h} × {X}^2)", damping, "", "X_y", "W_d")

    def _post_yield_stiffness(self, lead: Lead, lead_area: float) -> float:
        """The rubber's strain dependence is in C_r; its modulus curve serves only where there is no C_r."""
        fixed = self._sheet.rules.post_yield_curve
        rubber_curve = fixed or curve_of(lead, "rubber_factor_curve")
        modulus_curve = None if rubber_curve else curve_of(self._rubber, "shear_modulus_curve")
        formula, rubber = self._rubber_stiffness("({A} − {A_p})", self.symbols["A"] - lead_area, modulus_curve)
        self.derive("K_r", formula, rubber, "kN/mm")
        self.state("G_p", lead.shear_modulus_mpa)
        plug = lead.shear_modulus_mpa * lead_area / self.symbols["T_r"] / 1000
        self.derive("K_p", "{G_p} × {A_p} / {T_r} / 1000", plug, "kN/mm")
        kd = self._at_strain("C_r", 1, rubber_curve) * rubber
        kd += self._at_strain("C_p", 1, fixed or curve_of(lead, "lead_factor_curve")) * plug
        formula = "{C_r} × {K_r} + {C_p} × {K_p}"
        return self._put("kd_kn_per_mm", formula, kd, "kN/mm", *_POST_YIELD_STEPS)
