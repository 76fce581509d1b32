from .built import Built as Built
from .link import Link as Link
from .live import build as build
from .loader import import_ops as import_ops
from .scripts import export as export
from .tags import Tags as Tags
