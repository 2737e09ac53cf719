"""Counts the processor cores that this process can really use."""

import math
import os
from functools import cache
from pathlib import Path


@cache
def usable_cores() -> int:
    """Count the cores that the process may run on, or fewer if a container or systemd has given it a quota.

    Under a quota all of the machine's cores are still visible, and a thread for each would mostly wait.
    """
    visible = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return math.ceil(min(visible, quota(Path("/"))))


def quota(root: Path) -> float:
    """Return the tightest quota, in cores, of the process's control group and those above it on Linux.

    A container may see its own group at the top of the tree, so the folders of the named group need not exist.
    """
    try:
        memberships = [line.split(":", 2) for line in (root / "proc/self/cgroup").read_text().splitlines()]
    except OSError:
        return math.inf
    quotas = [math.inf]
    for _, controllers, path in memberships:
        group = Path(path.lstrip("/"))
        for folder in (group, *group.parents):
            if not controllers:  # version 2 of control groups
                quotas.append(_read(root / "sys/fs/cgroup" / folder, "cpu.max"))
            elif "cpu" in controllers.split(","):
                quotas.append(_read(root / "sys/fs/cgroup/cpu" / folder, "cpu.cfs_quota_us", "cpu.cfs_period_us"))
    return min(quotas)


def _read(folder: Path, *names: str) -> float:
    """Divide the allowed time by its period. Where there is no limit, the time is `max` or -1."""
    try:
        allowed, period = (int(word) for name in names for word in (folder / name).read_text().split())
    except (OSError, ValueError):
        return math.inf
    return allowed / period if allowed > 0 else math.inf
