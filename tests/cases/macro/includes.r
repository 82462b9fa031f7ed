include parts/limits.rh
define(PART, "parts/body.rh")
integer n; include 'parts/body.rh'
if (n > 0) { INCLUDE PART }
include parts/limits.rh
write(6, '(i3)') n
end
