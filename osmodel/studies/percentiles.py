"""Percentiles over records and samples."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from osmodel.arrays import Floats
from osmodel.errors import InputError
from osmodel.studies.exceedance import demands
from osmodel.studies.peaks import spectrum_places
from osmodel.studies.study import Study

PERCENTS = (16, 50, 84)


def percentiles_of(values: Floats, percents: Sequence[float]) -> Floats:
    """Return percentiles along the first axis, linear between ranks; infinite once a collapse takes part."""
    asked = np.asarray(percents)
    listed = asked.ndim == 1 and asked.size and asked.dtype.kind in "fiu"
    if not (listed and 0 <= asked.min() <= asked.max() <= 100):
        raise InputError(
            f"percents: must be a list of numbers from 0 to 100, such as (16, 50, 84), found {percents!r}."
        )
    if not len(values):
        return np.full((len(percents), *values.shape[1:]), np.nan)
    ranked, places = np.sort(values, axis=0), asked * (len(values) - 1) / 100
    below, above = ranked[np.floor(places).astype(int)], ranked[np.ceil(places).astype(int)]
    share = (places % 1).reshape(-1, *[1] * (values.ndim - 1))
    with np.errstate(invalid="ignore"):
        return np.where(np.isinf(below), below, below + share * (above - below))


def percentile_table(
    study: Study, runs: pd.DataFrame, quantity: str, percents: Sequence[float], by: list[str]
) -> pd.DataFrame:
    """Return a row for each group of runs, with how many it has and how many of them failed."""
    values, rows = demands(study, runs, quantity).to_numpy(float), []
    for key, part in runs.reset_index(drop=True).groupby(by):
        known = (own := values[part.index])[~np.isnan(own)]
        rows.append((*key, *percentiles_of(known, percents), len(own), len(own) - len(known)))
    return pd.DataFrame(rows, columns=[*by, *_headings(percents), "runs", "failed"]).set_index(by)


def spectra_table(study: Study, spectra: Floats, percents: Sequence[float]) -> pd.DataFrame:
    """Return the percentiles of some runs' floor spectra, which are (runs, places × periods)."""
    assert study.floor_spectra
    places, periods = spectrum_places(study.model, study.floor_spectra), study.floor_spectra.periods
    index = pd.MultiIndex.from_tuples(
        [(*place, period) for place in places for period in periods], names=["level", "direction", "period"]
    )
    found = percentiles_of(spectra.reshape(-1, len(index)), percents)
    return pd.DataFrame(found.T.astype(float), index, _headings(percents))


def _headings(percents: Sequence[float]) -> list[str]:
    return [f"p{percent:g}" for percent in percents]
