% Before everything.
MODE PAIR : REAL(2, 3);   % after a definition
OPERATOR SUM(INTEGER) = INTEGER;

COMMENT A statement
        over two lines;
FUNCTION INTEGER SUM(N);   % after a heading
   % Before a declaration.
   INTEGER N, I;   % after a declaration
   PAIR P(4);


   % Before code.
   SUM := 0;   % after code
   DO I := 1 TO N;   % after DO
      IF I // 2 = 0 THEN SUM := SUM + I
      ELSE   % after ELSE
         P(1, 2, 3) := I
      FI
   END
   % Before the end.
ENDPROC;
% After everything.
