before
divert(1)held
syscmd(`echo direct; exit 3')divert`'sysval esyscmd(`echo "incr(1)"')after
