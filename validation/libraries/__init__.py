"""`python -m validation.libraries`: how accurate the routines of other libraries are."""
