"""The ways in from other libraries, none of which is imported before it is used."""
