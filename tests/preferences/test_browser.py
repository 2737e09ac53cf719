import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import reverse
from playwright.sync_api import expect

from preferences.models import Response
from preferences.personal_links import invitation_of
from tests.preferences.helpers import PERIODS, entry, link, opened, small_term, stored
from tests.publishing.helpers import SESSIONS, published
from tests.publishing.helpers import small_term as dated_term
from tests.runs.helpers import finished_run
from timetable_site.mail.sending import send_due

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}


def assert_accessible(page):
    results = Axe().run(page)
    assert results.violations_count == 0, results.generate_report()
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]


def test_from_an_invitation_on_a_phone_to_a_timetable(open_page, planner_user, smtp):
    term, planner = small_term(), open_page(planner_user)
    planner.goto(reverse("preferences:round", args=[term.code]))
    planner.get_by_role("button", name="Open the round and send invitations").click()
    expect(planner.get_by_text("The round is open.")).to_be_visible()
    send_due()
    [invitation] = [message for message in smtp if message["To"] == "lecturer@example.org"]

    phone = open_page(**PHONE)
    phone.goto(re.search(r"http\S+", invitation.get_content()).group())
    blocked = phone.get_by_role("group", name="I cannot teach")
    for day in ("Mon", "Tue", "Wed", "Thu", "Fri"):
        blocked.get_by_role("button", name=day).tap()
    expect(phone.get_by_text("Too few periods are left")).to_be_in_viewport()
    blocked.get_by_role("button", name="Thu").tap()
    expect(phone.get_by_text("Too few periods are left")).to_be_hidden()
    for period in ("Thu 10:00", "Thu 14:00"):
        phone.get_by_role("group", name="Preferred periods").first.get_by_label(period).tap()
    phone.locator(".course > summary", has_text="Seminar").tap()
    own_grid = phone.get_by_role("group", name="Preferred periods for Seminar")
    expect(own_grid).to_be_hidden()
    phone.get_by_role("radio", name="Different for this course").tap()
    expect(own_grid.get_by_label("Thu 10:00")).to_be_checked()
    own_grid.get_by_label("Thu 10:00").tap()
    phone.get_by_role("button", name="Use this grid for them too").tap()
    expect(own_grid).to_be_hidden()
    phone.get_by_role("radio", name="Different for this course").tap()
    for period in ("Thu 10:00", "Thu 14:00"):
        own_grid.get_by_label(period).tap()
    phone.get_by_label("With breaks").tap()
    expect(phone.get_by_text("Draft saved")).to_be_visible()
    phone.reload()
    expect(phone.get_by_label("With breaks")).to_be_checked()
    phone.get_by_role("button", name="Submit").tap()
    expect(phone.get_by_text("Your answers are submitted")).to_be_visible()
    assert_accessible(phone)
    send_due()
    assert "Mon all day, Tue all day, Wed all day, Fri all day" in smtp[-1].get_content()

    timetables = list(finished_run(term).timetables.all())
    assert {s.period[:3] for timetable in timetables for s in timetable.sessions if s.course != "BIO"} == {"Thu"}
    planner.goto(min(timetables, key=lambda timetable: timetable.lecturers).get_absolute_url())
    planner.locator("a[href$='/wishes/']").first.click()
    ada = planner.locator("section", has_text="Ada Example")
    expect(ada.locator("li", has_text="Algebra in preferred periods").locator(".badge")).to_have_text("Met")
    expect(ada.locator("li", has_text="Seminar at last year’s time").locator(".badge")).to_have_text("Not met")


def test_the_form_works_by_keyboard_alone_and_is_accessible(open_page, planner_user):
    term = small_term()
    opened(term, planner_user, asks_daily_limit=True)
    page = open_page(viewport=PHONE["viewport"])
    page.goto(link(term, "ada"))

    def tab_to(selector, *keys):
        for _ in range(30):
            page.keyboard.press("Tab")
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                for key in keys:
                    page.keyboard.press(key)
                return
        pytest.fail(f"Tab does not reach {selector}")

    tab_to("[name=unavailable]", "Space", "ArrowDown", "Space")
    tab_to("[name=max_per_day]", "ArrowRight", "ArrowRight")
    tab_to("[name^=preferred]", "ArrowRight", "Space")
    tab_to(".course > summary", "Enter")
    tab_to(".more > summary", "Enter")
    tab_to("[name^=seats]", "4", "0", "Enter")
    tab_to("[name^=features]", "Space")
    tab_to("[name^=fixed]", "ArrowRight", "Space")
    tab_to(".course > summary", "Enter")
    tab_to("[name^=continuity]", "ArrowRight")
    tab_to("[name=within_day]", "ArrowRight")
    tab_to("[name=across_week]", "ArrowRight")
    tab_to("[name=teaching_days]", "ArrowRight", "ArrowRight")
    tab_to("[name=comment]", "H", "i")
    expect(page.get_by_text("Draft saved")).to_be_visible()
    assert_accessible(page)
    tab_to(".submit-bar button", "Enter")
    expect(page.get_by_text("Waiting for the planner")).to_have_count(3)

    ada = stored(term, "ada")
    assert (ada["unavailable"], ada["max_per_day"], ada["teaching_days"]) == (PERIODS[:2], 2, 2)
    assert (ada["within_day"], ada["across_week"]) == ("consecutive", "consecutive")
    assert (stored(term, "ALG")["preferred"], stored(term, "SEM")["continuity"]) == (["Tue 08:00"], False)


def test_a_student_answers_the_survey_on_a_phone(open_page):
    survey, page = small_term().surveys.create(audience="students"), open_page(**PHONE)
    page.goto(survey.link)
    for topic in page.locator(".topic").all():
        topic.get_by_label("7").tap()
    for button in reversed(page.locator("#ranking button").all()):
        button.tap()
    for pair in page.locator(".pair").all():
        pair.get_by_role("radio").nth(1).tap()
    page.get_by_label("Fri 18:00").select_option("extreme")
    assert_accessible(page)
    page.get_by_role("button", name="Submit").tap()
    expect(page.get_by_role("heading", name="Thank you")).to_be_visible()
    response = Response.objects.get()
    assert (response.ranking[0], response.ranking[-1]) == ("study_room_used", "same_day")
    assert (response.choices[0], set(response.scores.values())) == (["wrong_order", "same_day"], {7})
    assert response.periods == {"Fri 18:00": "extreme"}


def test_a_planner_decides_on_a_phone(open_page, planner_user, form, term):
    form("ada").submit(ALG={"seats": "51"})
    page = open_page(planner_user, **PHONE)
    page.goto(reverse("preferences:requests", args=[term.code]))
    assert_accessible(page)
    decline = page.get_by_role("button", name="Decline", exact=True)
    expect(decline).to_be_in_viewport(ratio=1)
    decline.tap()
    expect(page.get_by_text("1 request is declined.")).to_be_visible()


def test_a_lecturer_asks_for_a_move_on_a_phone_and_the_reports_follow(open_page, planner_user):
    term = dated_term(starts_on="2036-10-13", ends_on="2036-10-31", holidays=[])
    published(term, SESSIONS)
    phone, planner = open_page(**PHONE), open_page(planner_user)
    phone.goto(invitation_of(entry(term, "ADA")).link)
    phone.locator(".week-block").first.tap()
    phone.get_by_role("link", name="Ask to move or cancel").tap()
    phone.get_by_label("Another time").tap()
    phone.get_by_label("Date").fill("2036-10-18")
    phone.get_by_label("Start").fill("10:00")
    assert_accessible(phone)
    phone.get_by_role("button", name="Send to the planner").tap()
    expect(phone.get_by_text("Waiting for the planner")).to_be_visible()

    planner.goto(reverse("preferences:date_requests", args=[term.code]))
    assert_accessible(planner)
    planner.get_by_role("button", name="Approve").click()
    expect(planner.get_by_text("The request is approved.")).to_be_visible()
    phone.reload()
    expect(phone.locator("[data-date='2036-10-18']")).to_contain_text("Moved from")
    assert_accessible(phone)

    planner.get_by_role("link", name="Reports").click()
    expect(planner.locator("[data-chart=busiest]")).to_contain_text("Ada Example")
    planner.get_by_role("link", name="Use of rooms").click()
    expect(planner.locator("[data-chart=rooms] .point")).to_have_count(2)
    expect(planner.get_by_role("columnheader", name="Hours at other times")).to_be_visible()
    assert_accessible(planner)
