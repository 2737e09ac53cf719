"""A person who can sign in, and the departments that planners work for."""

from typing import Any, ClassVar

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _

from optimizer import limits


class Department(models.Model):
    """It is the same in all terms. Sheets, the API and the history refer to it by its name."""

    name = models.CharField(_("name"), max_length=limits.ID_LENGTH, unique=True)

    class Meta:
        verbose_name = _("department")
        ordering = [Lower("name")]

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    LECTURER = "lecturer", _("Lecturer")
    PLANNER = "planner", _("Planner")
    ADMIN = "admin", _("Admin")


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").lower())

    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        """Create an account. Without a password, its owner sets one through an invitation."""
        user = self.model(email=email.lower(), **fields)
        user.set_password(password)
        user.save()
        return user

    def create_superuser(self, email: str, password: str | None = None, **fields: Any) -> "User":
        return self.create_user(email, password, role=Role.ADMIN, **fields)


class User(AbstractBaseUser):
    email = models.EmailField(_("e-mail address"), unique=True)
    name = models.CharField(_("name"), max_length=200, blank=True)
    role = models.CharField(_("role"), max_length=10, choices=Role, default=Role.LECTURER)
    may_optimise = models.BooleanField(
        _("may start optimisations"), default=False, help_text=_("For planners. Admins always may.")
    )
    # Without these flags, a planner whose last term or department is deleted would no longer be limited.
    all_terms = models.BooleanField(default=True)  # if not, `terms` has those that name the person among `planners`
    all_departments = models.BooleanField(default=True)
    departments = models.ManyToManyField(Department, blank=True, related_name="planners")
    language = models.CharField(_("language"), max_length=10, choices=settings.LANGUAGES, blank=True)
    is_active = models.BooleanField(_("may sign in"), default=True)
    # Who this is at the single sign-on provider. A provider may reuse an address, but never a subject.
    oidc_issuer = models.TextField(blank=True, editable=False)
    oidc_subject = models.CharField(max_length=255, blank=True, editable=False, db_index=True)
    oidc_confirmed = models.BooleanField(default=False, editable=False)  # whether a sign-on has shown the issuer
    address_changes = models.PositiveIntegerField(default=0, editable=False)  # each one ends the password links

    USERNAME_FIELD = EMAIL_FIELD = "email"
    objects: ClassVar[UserManager] = UserManager()

    class Meta:
        verbose_name = _("person")
        ordering = ["name", "email"]
        constraints = [
            models.CheckConstraint(name="user_email_is_lower_case", condition=models.Q(email=Lower("email"))),
            models.CheckConstraint(name="user_role_is_known", condition=models.Q(role__in=Role.values)),
        ]

    def __str__(self) -> str:
        return self.name or self.email

    def clean(self) -> None:
        self.email = self.email.lower()

    @property
    def is_admin(self) -> bool:
        return self.role == Role.ADMIN

    @property
    def is_planner(self) -> bool:
        """Whether the person may plan. Admins can do all that planners can."""
        return self.role in (Role.PLANNER, Role.ADMIN)

    @property
    def limited_to_terms(self) -> bool:
        return not (self.is_admin or self.all_terms)

    @property
    def limited_to_departments(self) -> bool:
        return not (self.is_admin or self.all_departments)

    @property
    def can_optimise(self) -> bool:
        return self.is_admin or (self.is_planner and self.may_optimise)
