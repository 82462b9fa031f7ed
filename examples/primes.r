# The first prime after n
integer function after(n)
integer n, k, d
k = n
repeat {
    k += 1
    do d = 2, k - 1
        if (mod(k, d) == 0) next 2  # not prime
    return(k)
}
end

define(COUNT, 10)
program primes
integer after, p(0:COUNT), i
p(0) = 1
do i = 1, COUNT
    p(i) = after(p(i - 1))
write(*, "(*(i0, :, 1x))") p(1:)
end
