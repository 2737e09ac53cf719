"""Forms deal in the values of a term’s data. They store nothing: views hand the values to `saving`."""
