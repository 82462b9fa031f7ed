PROGRAM;
   INTEGER N; REAL X;
   N := 1;
   WRITE (6) ‘quoted’;
   N := N [1];
   X := 1.2.3;
   N := 1.5S;
   X := .;
   IF N .EQ. 1 THEN STOP FI;
   WRITE (6) '5% off';
   WRITE (6) 'never closed;
   N := 2;
   N := 3
ENDPROC
