"""The class of `StudyResult.plot`, under the name by which users know it. It imports matplotlib."""

from osmodel.report.study_plots import StudyPlots as StudyPlots
