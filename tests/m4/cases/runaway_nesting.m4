define(`a', `len(b)')define(`b', `len(a)')a
