define(`head', `plain words, then sta')define(`start', `joined')dnl
head()rt head`'rt
