define(LEAVE, break)
define(GIVE_UP, if (bad) LEAVE)
include parts/fails.rh
x = LIMIT; else x = 2
