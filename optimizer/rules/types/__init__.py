"""One file per type of rule, named as the type is in an instance file."""
