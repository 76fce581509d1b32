"""The versions that a result rests on."""

import platform
from importlib import metadata

from osmodel import __version__

_LIBRARIES = ("openseespy", "numpy", "scipy", "numba", "pandas", "matplotlib")


def installed(package: str) -> str | None:
    """Return a package's version, if it is installed."""
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def versions(*more: str) -> dict[str, str]:
    """Return the version of osmodel, of each numerical library that is installed, of `more`, and of Python."""
    found = {package: version for package in (*_LIBRARIES, *more) if (version := installed(package))}
    return {"osmodel": __version__, **found, "Python": platform.python_version()}
