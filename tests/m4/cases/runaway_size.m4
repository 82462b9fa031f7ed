define(`double', `double($1$1)')double(x)
