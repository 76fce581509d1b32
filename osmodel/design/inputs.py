"""The classes of a model's `design`, which this package offers under its own name."""

from osmodel.model.design.base import Histories, RecordPair
from osmodel.model.design.bearings import Bounds, Causes, Details, LeadRubberSizing, PendulumSizing
from osmodel.model.design.bridge import Abutments, BridgeDesign, Pier
from osmodel.model.design.building import BuildingDesign, Group

__all__ = [
    "Abutments",
    "Bounds",
    "BridgeDesign",
    "BuildingDesign",
    "Causes",
    "Details",
    "Group",
    "Histories",
    "LeadRubberSizing",
    "PendulumSizing",
    "Pier",
    "RecordPair",
]
