from timetable_site.accounts.models import Department, Role, User


def planner_of(*departments, terms=None):
    """A planner who may optimise. Without departments or terms, there is no limit of that kind."""
    limits = {"all_departments": not departments, "all_terms": terms is None}
    email = f"planner{User.objects.count()}@example.org"
    user = User.objects.create_user(email, role=Role.PLANNER, may_optimise=True, **limits)
    user.departments.set([Department.objects.get_or_create(name=name)[0] for name in departments])
    user.terms.set(terms or [])
    return user
