"""Response spectra against gmspy, and the cost of a synthetic record.

Run `pip install gmspy` in a scratch environment, then `python -m benchmarks spectra`. osmodel itself never
uses gmspy. Times are processor times on one thread, warm, the best of several, taken in turn.
"""

import sys

import numpy as np

from benchmarks.timing import best_times
from osmodel.motions.record import Component
from osmodel.motions.response import pair_spectrum, response_spectrum
from osmodel.motions.synthesis import synthetic_pair

LARGEST_RATIO = 0.2
LARGEST_DIFFERENCE = 1e-6


def main() -> int:
    try:
        from gmspy import elas_resp_spec
    except ImportError:
        print("This benchmark compares with gmspy: pip install gmspy", file=sys.stderr)
        return 2
    dt, periods = 0.005, np.geomspace(0.05, 10, 200)
    noise = np.random.default_rng(0).standard_normal((2, 8000)) * np.hanning(8000)
    x, y = (Component(acceleration=row, dt=dt) for row in noise)

    difference = np.abs(
        response_spectrum(x, periods).sd / elas_resp_spec(dt, noise[0], periods)[:, 4] - 1
    ).max()
    ours, theirs, pair = best_times(
        lambda: response_spectrum(x, periods),
        lambda: elas_resp_spec(dt, noise[0], periods),
        lambda: pair_spectrum(x, y, periods),
    )
    print("200 periods on 8,000 samples")
    print(f"  osmodel {1e3 * ours:.2f} ms, gmspy {1e3 * theirs:.2f} ms")
    print(f"  ratio {ours / theirs:.3f} (at most {LARGEST_RATIO})")
    print(f"  largest difference in displacement {difference:.1e} (at most {LARGEST_DIFFERENCE:g})")
    print(f"  a pair, with RotD50 and RotD100: {1e3 * pair:.1f} ms")

    def target(periods: np.ndarray) -> np.ndarray:
        return np.minimum(np.minimum(0.6 + 7.5 * periods, 1.5), 0.9 / periods)

    (seven,) = best_times(lambda: [synthetic_pair(target, seed=seed) for seed in range(7)], repeats=2)
    print(f"Seven synthetic pairs of 40 s: {seven:.1f} s, or {seven / 14:.2f} s a component")
    return int(ours / theirs > LARGEST_RATIO or difference > LARGEST_DIFFERENCE)
