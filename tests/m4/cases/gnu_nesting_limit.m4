len(len(len(x)))
