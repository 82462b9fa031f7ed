define(`a', 1)m4_define(`b', 2)a b NAME
