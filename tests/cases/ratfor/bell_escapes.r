define PIPE 1
write(6, 10) PIPE
10 format("12\" PIPE #2", i2)
end
