from django.urls import reverse

from tests.preferences.helpers import Form, entry, invitation, opened, stored


def test_a_planner_of_a_department_gets_only_their_own_lecturers_links(term, physicist_client):
    opened(term)
    ada, ben = (invitation(term, code) for code in ("P-ADA", "M-BEN"))
    sheet = physicist_client.get(reverse("preferences:links", args=[term.code, "csv"])).text
    assert (ada.link in sheet, ben.link in sheet) == (True, False)
    for name in ("lecturer", "on_behalf"):
        url = reverse(f"preferences:{name}", args=[term.code, ben.lecturer_id])
        assert ben.link not in physicist_client.get(url).text
        assert physicist_client.post(url).status_code == 403
    url = reverse("preferences:on_behalf", args=[term.code, entry(term, "P-ADA").pk])
    assert ada.link in Form(physicist_client, term, "P-ADA", url).submit(within_day="breaks").text
    assert stored(term, "P-ADA")["within_day"] == "breaks"
