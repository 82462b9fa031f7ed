call putdec(1, 1)
if (x > 0) {
    call putc(10)
}
# Only a comment follows.
