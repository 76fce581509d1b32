"""United States: the two-period spectrum of ASCE 7-16, section 11.4."""

from typing import Annotated, ClassVar, Literal

from osmodel.arrays import Floats
from osmodel.codes.coded import CodeSpectrum, SpectralAcceleration, interpolated, plateau_shape
from osmodel.codes.damping import DampingRule
from osmodel.codes.parameters import Derivation, Support
from osmodel.errors import warn
from osmodel.values import Positive, any_case

_Soil = Literal["A", "B", "C", "D", "E", "F", "default"]
_Earthquake = Literal["design", "MCE"]

_SS = (0.25, 0.5, 0.75, 1.0, 1.25, 1.5)
_FA = {
    "A": (0.8,) * 6,
    "B": (0.9,) * 6,
    "C": (1.3, 1.3, 1.2, 1.2, 1.2, 1.2),
    "D": (1.6, 1.4, 1.2, 1.1, 1.0, 1.0),
    "E": (2.4, 1.7, 1.3),
}
_S1 = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6)
_FV = {
    "A": (0.8,) * 6,
    "B": (0.8,) * 6,
    "C": (1.5, 1.5, 1.5, 1.5, 1.5, 1.4),
    "D": (2.4, 2.2, 2.0, 1.9, 1.8, 1.7),
    "E": (4.2,),
}


class Asce7_2016(CodeSpectrum):
    """The design or MCE spectrum, from the mapped `ss` and `s1` with `soil`, or from `sms` and `sm1`."""

    code: Literal["ASCE 7"] = "ASCE 7"
    edition: Literal[2016] = 2016
    earthquake: Annotated[_Earthquake, any_case(_Earthquake)] = "design"
    """ "MCE" is the maximum earthquake, and "design" two thirds of it."""
    ss: SpectralAcceleration | None = None
    """The mapped MCE acceleration at short periods [g]."""
    s1: SpectralAcceleration | None = None
    """The mapped MCE acceleration at 1 s [g]."""
    soil: Annotated[_Soil, any_case(_Soil)] | None = None
    """The site class. `"default"` is D taken for want of data, where Fa is at least 1.2."""
    fa: Positive | None = None
    """The site factor on `ss`. Default: Table 11.4-1."""
    fv: Positive | None = None
    """The site factor on `s1`. Default: Table 11.4-2."""
    sms: SpectralAcceleration | None = None
    """The site's MCE acceleration at short periods [g], in place of the mapped values."""
    sm1: SpectralAcceleration | None = None
    """The site's MCE acceleration at 1 s [g], beside `sms`."""
    tl: Positive
    """The mapped long period, from which Sd is constant [s]."""

    _support: ClassVar[Support] = "two or more sources"

    @property
    def title(self) -> str:
        return f"ASCE 7-16 ({self.earthquake})"

    @property
    def _own_rule(self) -> DampingRule:
        return "asce7-16"

    def _derive(self, steps: Derivation) -> None:
        mapped = (self.ss, self.s1, self.soil, self.fa, self.fv)
        if self.ss and self.s1 and self.soil and self.sms is None and self.sm1 is None:
            sms, sm1 = self._derive_site(steps, self.ss, self.s1, self.soil)
        elif self.sms and self.sm1 and not any(mapped):
            sms, sm1 = self.sms, self.sm1
        else:
            raise ValueError("give 'ss', 's1' and 'soil', or else only 'sms' and 'sm1'.")
        steps.add("sms", sms, "eq. 11.4-1", "g")
        steps.add("sm1", sm1, "eq. 11.4-2", "g")
        steps.add("sds", 2 / 3 * sms, "eq. 11.4-3", "g")
        steps.add("sd1", 2 / 3 * sm1, "eq. 11.4-4", "g")
        steps.add("t0", 0.2 * sm1 / sms, "11.4.6", "s")
        steps.add("ts", sm1 / sms, "11.4.6", "s")
        steps.add("tl", None, "11.4.6", "s")
        steps.check_order("ts", "tl")

    def _derive_site(self, steps: Derivation, ss: float, s1: float, soil: str) -> tuple[float, float]:
        if s1 > ss:
            raise ValueError(f"s1 = {s1:g} exceeds ss = {ss:g}. Check that they are not swapped.")
        site = "D" if soil == "default" else soil
        fa, fv = interpolated(ss, _SS, _FA.get(site)), interpolated(s1, _S1, _FV.get(site))
        unknown = [key for key, value in (("fa", fa), ("fv", fv)) if value is None]
        steps.need_study(f"soil {site} with ss = {ss:g} and s1 = {s1:g} (11.4.8)", *unknown)
        if site == "D" and s1 >= 0.2:
            steps.need_study(f"soil D with s1 ≥ 0.2 (11.4.8; the table's fv = {fv:.3g} is not enough)", "fv")
        if soil == "default" and fa is not None:
            fa = max(fa, 1.2)
        steps.add("ss", ss, "11.4.2", "g")
        steps.add("s1", s1, "11.4.2", "g")
        return ss * steps.add("fa", fa, "Table 11.4-1"), s1 * steps.add("fv", fv, "Table 11.4-2")

    def _ordinates(self, periods: Floats) -> Floats:
        plateau, t0, ts = self._values("sms" if self.earthquake == "MCE" else "sds", "t0", "ts")
        return plateau_shape(periods, plateau, ts, long=self.tl, ramp=(0.4 * plateau, t0))

    def _warn_of_use(self, periods: Floats) -> None:
        if self.s1 is not None and self.s1 >= 0.6 and self.fv is None:
            warn(
                f"{self.title}: if the structure is isolated, s1 ≥ 0.6 calls for a site study (11.4.8, by "
                "one source). Check your copy of the code; give 'sms' and 'sm1' from the study."
            )
