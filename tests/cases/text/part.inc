define(INNER, in)
INNER __FILE__
