# In place of the standard definitions.
define (HEADER, "=INCL=/shared.i")  # a path
define (GIVEN, 1)
linkage Top
