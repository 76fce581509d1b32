"""Tools for members that yield: a section's moment-curvature, and storey springs fitted to a pushover."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
