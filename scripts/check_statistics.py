"""Recomputes each folder's tests.csv from its trials.csv with SciPy: check_statistics.py DIR..."""

import csv
import math
import statistics
import sys
from collections import defaultdict
from pathlib import Path

from scipy import stats

Row = dict[str, str]


def read(path: Path) -> list[Row]:
    """A CSV file's rows."""
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def units(trials: list[Row], metric: str, instances: dict[str, str]) -> dict[str, dict[str, float]]:
    """Each variant's mean on each instance, or in each trial if there is one instance."""
    several = len(set(instances.values())) > 1
    values: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in trials:
        if row["status"] == "ok" and row[metric]:
            unit = instances[row["block"]] if several else row["trial"]
            values[row["variant"]][unit].append(float(row[metric]))

    def mean(found: list[float]) -> float:
        value = math.fsum(found) / len(found)
        return 0.0 if metric == "rel_error" and value < 1e-14 else value

    return {
        variant: {unit: mean(found) for unit, found in by_unit.items()}
        for variant, by_unit in values.items()
    }


def recompute(
    test: Row, samples: dict[str, dict[str, float]], is_by_trial: bool
) -> tuple[float, float] | None:
    """SciPy's statistic and p, unless it has no such test."""
    names = list(samples) if test["test"] == "friedman" else [test["method"], test["against"]]
    shared = sorted(set.intersection(*(set(samples[name]) for name in names)))
    columns = [[samples[name][unit] for unit in shared] for name in names]
    if is_by_trial and len({column[0] for column in columns if len(set(column)) == 1}) > 1:
        columns = [[statistics.mean(column)] for column in columns]
    if all(len(set(column)) == 1 for column in columns):
        columns = [column[:1] for column in columns]
    if all(column == columns[0] for column in columns):
        return 0.0, 1.0
    if test["test"] == "wilcoxon":
        result = stats.wilcoxon(*columns)
    elif len(columns) > 2:
        result = stats.friedmanchisquare(*columns)
    else:
        return None
    return float(result.statistic), float(result.pvalue)


def faults(folder: Path) -> list[str]:
    """Where the folder's tests and SciPy differ."""
    trials, tests = read(folder / "trials.csv"), read(folder / "tests.csv")
    found = [] if tests else [f"{folder}: there are no tests"]
    instances = {row["block"]: row["instance"] for row in read(folder / "summary.csv")}
    for metric in {test["metric"] for test in tests}:
        own = [test for test in tests if test["metric"] == metric]
        tested = {test[side] for test in own for side in ("method", "against")}
        samples = units([row for row in trials if row["variant"] in tested], metric, instances)
        family = sorted(float(test["p_value"]) for test in own if test["test"] == "wilcoxon")
        for test in own:
            theirs = recompute(test, samples, len(set(instances.values())) == 1)
            expected = dict(zip(("statistic", "p_value"), theirs or (), strict=False))
            if test["test"] == "wilcoxon":
                steps = [
                    p * (len(family) - i)
                    for i, p in enumerate(family)
                    if p <= float(test["p_value"])
                ]
                expected["p_holm"] = min(1.0, max(steps))
            for key, value in expected.items():
                if not math.isclose(float(test[key]), value, rel_tol=1e-8, abs_tol=1e-300):
                    found.append(f"{folder}: {key} should be {value} in {test}")
    print(f"{folder}: {len(tests)} tests, {len(found)} differences")
    return found


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit("\n".join(fault for name in sys.argv[1:] for fault in faults(Path(name))) or 0)
