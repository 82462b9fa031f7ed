divert(2)last
divert(1)first divnum
divert(-1)lost
divert`'now
m4wrap(`wrapped first
')m4wrap(`wrapped second
')dnl
