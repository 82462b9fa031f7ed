integer i ! it's a counter
i = abs(1) ! one
call s("a") ! (
write(*, *) !.true., i != 1, i > 0 .and. !.true.
end
