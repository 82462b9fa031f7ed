define(`double', `double($@,$@)')double(x)
