"""Compares the fronts of this checkout with those of an earlier release, in one run.

    python -m benchmarks.beside_release FOLDER_OR_COMMIT [FILE...] [--time 10] [--seeds 5]

A machine's speed drifts, so figures from different days cannot be compared. Here both sides solve each seed one after
the other, and take turns to go first. Quality is measured as in `benchmarks.search`. The default files are campus-a,
-b and -c. Both sides run on this Python and its packages. Run nothing else meanwhile.
"""

import argparse
import math
import subprocess
import tempfile
from pathlib import Path
from statistics import mean, stdev

from benchmarks.search import CHECKOUT, Trial, hypervolume_shares, prepare, reference_for, run

CAMPUSES = [CHECKOUT / "tests" / "data" / f"campus-{letter}.json" for letter in "abc"]


def release_tree(release: str, scratch: Path) -> Path:
    """Return the folder that was named, or else unpack that commit or tag into `scratch`."""
    if Path(release, "optimizer").is_dir():
        return Path(release).resolve()
    archive = subprocess.run(["git", "archive", release], cwd=CHECKOUT, stdout=subprocess.PIPE)
    if archive.returncode:
        raise SystemExit(f"{release} is neither a folder that holds the optimizer nor a commit.")
    subprocess.run(["tar", "-x", "-C", scratch], input=archive.stdout, check=True)
    return scratch


def compare(instance: Path, trees: dict[str, Path], seconds: str, seeds: int) -> None:
    trials: dict[str, list[Trial]] = {side: [] for side in trees}
    for seed in range(seeds):
        for side in reversed(trees) if seed % 2 else trees:
            trial = run(instance, ["--time", seconds, "--seed", str(seed)], tree=trees[side])
            if not trial.result:
                raise SystemExit(f"{instance.name}, seed {seed}: the solve failed on the side of the {side}.")
            trials[side].append(trial)
    reference = reference_for(instance, [trial for own in trials.values() for trial in own])
    shares = {side: [mean(hypervolume_shares([trial], reference)) for trial in own] for side, own in trials.items()}
    figures = [
        f"{side} {mean(shares[side]):.3f}, {mean(trial.speed for trial in own) / 1e6:.2f} million moves/s"
        for side, own in trials.items()
    ]
    differences = [new - old for new, old in zip(shares["checkout"], shares["release"], strict=True)]
    error = f" (standard error {stdev(differences) / math.sqrt(seeds):.3f})" if seeds > 1 else ""
    print(instance.stem, *figures, f"difference {mean(differences):+.3f}{error}", sep=" | ", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("release", metavar="FOLDER_OR_COMMIT")
    parser.add_argument("files", type=Path, nargs="*", default=CAMPUSES, metavar="FILE")
    parser.add_argument("--time", default="10")
    parser.add_argument("--seeds", type=int, default=5)
    arguments = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as scratch:
        trees = {"release": release_tree(arguments.release, Path(scratch)), "checkout": CHECKOUT}
        for side, tree in trees.items():
            print(f"{side}: {prepare(tree)}", flush=True)
        for instance in arguments.files:
            compare(instance, trees, arguments.time, arguments.seeds)


if __name__ == "__main__":
    main()
