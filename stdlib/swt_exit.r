# Ends the program. Georgia Tech Ratfor's `stop` calls it under --prime.
ifdef(SWT,
subroutine swt
    call ratpp_exit(0)
end)
