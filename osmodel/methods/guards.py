"""What every hand method asks of its first argument."""

from osmodel.errors import ModelError
from osmodel.model.model import Model


def require_model(model: object) -> None:
    """Refuse anything but a model, above all the path of one."""
    if not isinstance(model, Model):
        raise ModelError(f"Give a model, such as osmodel.load('building.toml'), not {model!r:.60}.")
