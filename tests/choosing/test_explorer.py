"""The result page, its details, its report and “More options here”."""

import re
from itertools import pairwise

import pytest
from django.utils.html import strip_tags
from playwright.sync_api import expect

from optimizer import Settings
from planning.choosing.charts import choice_chart, dominated_outline
from planning.choosing.explorer import Explorer
from planning.runs.models import Point, Run
from planning.runs.starting import start_run
from planning.runs.worker.polling import work_off
from tests.runs.helpers import finished_run
from tests.terms.samples import imported


def made_up_run(fronts):
    """Only the figures of its timetables are there. Each lecturer's cost is 4 for each unwanted period."""
    run = start_run(imported("department"), None, Settings())
    Run.objects.update(state=Run.State.FINISHED)
    for bound, front in fronts.items():
        for lecturers, students in front:
            criteria = {"unpreferred_period": lecturers / 4, "elective_overlap": students / 10}
            values = {"lecturers": lecturers, "students": students, "perturbations": bound or 40, "criteria": criteria}
            timetable = run.timetables.create(digest=f"{bound} {lecturers}", sessions_data=[], **values)
            run.points.create(timetable=timetable, bound=bound, role=Point.Role.COMPROMISE)
    return Run.objects.get()


@pytest.fixture
def run(db):
    knee = [(60, 900), (64, 640), (100, 500), (200, 480), (300, 470)]
    return made_up_run({2: [(200, 1000)], 4: knee, None: [(56, 600), (96, 480)]})


def test_it_suggests_a_limit_and_a_point_and_says_what_a_step_buys_and_costs(planner_client, run):
    page = planner_client.get(run.get_absolute_url())
    explorer = page.context["explorer"]
    assert (explorer.front.bound, explorer.point.timetable.lecturers) == (4, 100)
    step = explorer.towards_lecturers
    assert [cost.text for cost in step.gains + step.losses] == [
        "9 periods taught at unwanted times",
        "14 elective overlaps",
    ]
    assert "14 elective overlaps" in page.text


def test_it_says_what_could_be_saved_and_shades_the_region_of_the_selected_limit(planner_client, run):
    assert "Could it be better?" not in planner_client.get(run.get_absolute_url()).text
    proofs = [{"weights": [1, 1], "lower_bound": 540}]
    run.parts.update(summary={"fronts": [{"perturbation_bound": 4, "hypervolume": 0, "proofs": proofs}]})
    run.points.filter(bound=4).update(front_gap=0.1)
    page = planner_client.get(run.get_absolute_url())
    assert "Under this limit, at most 10% could be saved for both groups at once." in page.text
    assert page.context["charts"]["choice"]["ruled_out"] == [[(0, 0), (540, 0), (0, 540)]]
    assert choice_chart(Explorer(run, {"limit": "none"}))["ruled_out"] == []


def test_it_leads_with_counts_and_gives_costs_their_unit(planner_client, run):
    def read(query=""):
        return " ".join(strip_tags(planner_client.get(run.get_absolute_url() + query).text).split())

    page = read()
    assert page.index("50 Clashes between electives") < page.index("Cost to lecturers 100 points")
    assert "4 Changes from last year" in page
    assert "64 +14 Clashes between electives" in read(f"?point={run.timetables.get(lecturers=64).pk}")


def test_the_address_of_the_former_explorer_keeps_its_selection(planner_client, run):
    url = run.get_absolute_url()
    assert planner_client.get(f"{url}choose/?limit=4&point=7").url == f"{url}?limit=4&point=7"


def test_a_selected_timetable_stays_selected_when_the_run_finds_better_ones(planner_client, run):
    overtaken = run.timetables.get(lecturers=64)
    overtaken.points.all().delete()
    page = planner_client.get(run.get_absolute_url(), {"limit": 4, "point": overtaken.pk})
    explorer = page.context["explorer"]
    assert page.context["timetable"] == overtaken
    assert (explorer.towards_lecturers.end.lecturers, explorer.towards_students.end.lecturers) == (60, 100)
    assert "found better timetables since you selected" in page.text


def test_the_shaded_area_is_the_hypervolume(planner_client, run):
    """The shoelace formula gives the area of the outline, independently of how the hypervolume is summed up."""
    page = planner_client.get(f"{run.get_absolute_url()}details/?limit=4")
    outline = page.context["charts"]["area"]["area"]
    area = abs(sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise([*outline, outline[0]]))) / 2
    assert area == page.context["shaded"].hypervolume == 4 * 100 + 36 * 360 + 100 * 500 + 100 * 520
    assert dominated_outline([(1, 2)], (3, 5)) == [(1, 5), (1, 2), (3, 2), (3, 5)]


def test_gains_are_measured_from_the_lowest_limit_and_per_change(run):
    lowest, middle, unlimited = Explorer(run, {}).gains
    assert (lowest.both, lowest.lecturers, lowest.per_change) == (0, 0, None)
    assert (middle.lecturers, middle.students, middle.per_change) == (70, 53, middle.both / 2)
    assert (unlimited.changes, unlimited.students) == (40, 53)


def test_the_axis_of_a_group_that_pays_nothing_starts_at_about_zero(db):
    low, high = choice_chart(Explorer(made_up_run({4: [(0, 8)]}), {}))["ranges"][0]
    assert -0.2 < low < 0 < 1 <= high


def test_an_outlier_lies_beyond_the_axes_unless_it_is_selected(db):
    run = made_up_run({4: [(10, 50_000), (12, 130), (20, 110), (30, 100)]})
    assert choice_chart(Explorer(run, {}))["ranges"][1][1] < 140
    outlier = run.timetables.get(students=50_000)
    assert choice_chart(Explorer(run, {"point": str(outlier.pk)}))["ranges"][1][1] > 50_000


def test_a_point_or_limit_that_is_gone_leads_to_the_suggestion(planner_client, run):
    for page in ("choose/", "choose/report/"):
        assert "has replaced" in planner_client.get(f"{run.get_absolute_url()}{page}?limit=x&point=0", follow=True).text


def test_a_run_without_timetables_has_nothing_to_choose(optimiser_client, db):
    url = made_up_run({}).get_absolute_url()
    assert optimiser_client.get(f"{url}choose/").url == url
    assert optimiser_client.post(f"{url}choose/more/", follow=True).redirect_chain[-1][0].startswith(f"{url}?")


def test_more_options_lie_between_the_two_points_and_join_the_front(optimiser_client, db):
    run = finished_run(imported("department"), bounds=(8,), points=2)
    first, second = (point.timetable for point in run.points.all())
    url = f"{run.get_absolute_url()}choose/"
    values = {"limit": 8, "point": first.pk, "other": second.pk}
    for _ in range(2):
        waiting = optimiser_client.post(f"{url}more/", values, follow=True)
    assert "Looking for more options" in waiting.text
    work_off()
    search = Run.objects.get(kind=Run.Kind.MORE_OPTIONS)
    for found in (point.timetable for point in search.points.all()):
        assert found.lecturers <= second.lecturers + 1e-5 and found.students <= first.students + 1e-5
    page = optimiser_client.get(waiting.redirect_chain[0][0])
    assert "been added to the chart" in page.text
    assert len(page.context["explorer"].front.points) > 2
    assert optimiser_client.get(f"{search.get_absolute_url()}choose/").url == run.get_absolute_url()
    assert "Lecturers with every wish met" in optimiser_client.get(f"{url}report/").text


def test_the_report_fills_one_sheet(admin_page):
    run = finished_run(imported("department"))
    admin_page.goto(f"{run.get_absolute_url()}choose/report/")
    expect(admin_page.locator("#choice-chart .legend")).to_contain_text("Selected")
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", admin_page.pdf(format=paper))) == 1
