include(`absent.m4')
