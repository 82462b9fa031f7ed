define(A,A)
x = A
