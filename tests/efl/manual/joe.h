include joe2.h
integer included = DEEP
