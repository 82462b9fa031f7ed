x = 1
include includes_itself.r
