"""What every bearing has."""

from osmodel.values import Fraction, Positive, Value


class BaseBearing(Value):
    axial_stiffness: Positive | None = None
    """In compression [force/length]. Vertical behaviour needs it."""
    axial_damping: Fraction = 0.0
    """The damping ratio of the bearing's static load as a mass on that stiffness."""

    @property
    def _spring(self) -> float | None:
        """Its least stiffness in shear, for checks of magnitude; None if that depends on its load."""
        return None

    @property
    def _upper_share(self) -> float:
        """The share of the load times the offset that the upper plate takes as a moment."""
        return 0.5

    @property
    def _curvature(self) -> float:
        """One over the radius of the sphere that it climbs; zero if it does not rise."""
        return 0.0
