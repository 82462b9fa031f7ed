# GNU Make. Run `make`, then `out/pi`.

FC = gfortran
RATFOR = ratfor
RFLAGS = --line-markers=nested

FORTRAN = $(patsubst src/%.r,out/%.f90,$(wildcard src/*.r))
OBJECTS = $(FORTRAN:.f90=.o)

out/pi: $(OBJECTS)
	$(FC) $(FFLAGS) $(OBJECTS) -o $@

$(OBJECTS): %.o: %.f90
	$(FC) $(FFLAGS) -c $< -o $@

$(FORTRAN): out/%.f90: src/%.r | out
	$(RATFOR) $(RFLAGS) --depfile out/$*.d $< -o $@

out:
	mkdir $@

# Make has rules of its own for `.r` files, which these replace.
.SUFFIXES:

-include $(FORTRAN:.f90=.d)
