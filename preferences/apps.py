from django.apps import AppConfig


class PreferencesConfig(AppConfig):
    name = "preferences"

    def ready(self) -> None:
        from planning.terms.pending import before_reading
        from planning.terms.regridding import grid_changed
        from planning.terms.revising import addresses_changed
        from preferences.merging import merge_answers
        from preferences.personal_links import follow_addresses
        from preferences.remap_periods import follow_grid

        before_reading.connect(merge_answers)
        grid_changed.connect(follow_grid)
        addresses_changed.connect(follow_addresses)
