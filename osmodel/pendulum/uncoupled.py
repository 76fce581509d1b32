"""A building's modes on a fixed base, with one freedom free at each level."""

from osmodel.dynamics.modes import NaturalModes, natural_modes
from osmodel.isolation.twin import fixed_base
from osmodel.methods.matrices import mass_matrix, stiffness_matrix
from osmodel.model.model import Model, require_model


def bare(model: Model) -> Model:
    """Return the structure alone: on a fixed base, with no analyses and no vertical behaviour."""
    require_model(model)
    alone = model.replace(analyses=(), design=None)
    return fixed_base(alone) if model.isolators else alone.replace(vertical=None)


def uncoupled_modes(model: Model, *freedoms: str, engine: str) -> list[NaturalModes]:
    """Return the modes in each of "ux", "uy" or "rz" while the other two are held."""
    fixed = bare(model)
    matrices = mass_matrix(fixed), stiffness_matrix(fixed, engine=engine)
    chosen = [matrices[0].index.get_level_values("freedom") == freedom for freedom in freedoms]
    return [natural_modes(*(matrix.loc[own, own].to_numpy() for matrix in matrices)) for own in chosen]
