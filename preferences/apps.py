from django.apps import AppConfig


class PreferencesConfig(AppConfig):
    name = "preferences"

    def ready(self) -> None:
        from planning.terms.regridding import grid_changed
        from preferences.remap_periods import follow_grid

        grid_changed.connect(follow_grid)
