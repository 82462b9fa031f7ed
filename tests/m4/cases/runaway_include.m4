include(__file__)
