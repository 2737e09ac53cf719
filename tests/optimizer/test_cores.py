import math

import pytest

from optimizer import Settings, cores

V1_PERIOD = {"cpu/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("0::/", {"cpu.max": "150000 100000\n"}, 1.5),
        ("0::/", {"cpu.max": "max 100000\n"}, math.inf),
        ("0::/a.slice/b:c", {"a.slice/cpu.max": "200000 100000", "a.slice/b:c/cpu.max": "400000 100000"}, 2),
        ("3:cpu,cpuacct:/docker/abc\n0::/", {"cpu/cpu.cfs_quota_us": "50000\n", **V1_PERIOD}, 0.5),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1\n", **V1_PERIOD}, math.inf),
        ("0::/", {}, math.inf),
    ],
)
def test_the_tightest_quota_is_read_from_either_version_of_control_groups(tmp_path, membership, files, expected):
    files = {"proc/self/cgroup": membership} | {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert cores.quota(tmp_path) == expected


@pytest.mark.parametrize(("quota", "expected"), [(0.5, 1), (2.5, 3), (100, 64), (math.inf, 64)])
def test_a_solve_uses_no_more_cores_than_its_quota(monkeypatch, request, quota, expected):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(cores, "quota", lambda _: quota)
    cores.usable_cores.cache_clear()
    request.addfinalizer(cores.usable_cores.cache_clear)
    assert (Settings().cores, Settings(threads=5).cores) == (expected, 5)
