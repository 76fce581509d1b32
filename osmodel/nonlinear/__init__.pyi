from .curvature import CurvePoint as CurvePoint
from .curvature import MomentCurvature as MomentCurvature
from .curvature import moment_curvature as moment_curvature
from .fitting import SpringFit as SpringFit
from .fitting import fit_springs as fit_springs
