SUBROUTINE A(N);
   INTEGER N;
   IF N = 1 N := 2 FI;
   CASE N N := 2 ESAC;
   IF N = 1 THEN N := 2 ELSE N := 3 ELSE N := 4 FI;
   CASE N IN N := 1 OUT N := 2 OR N := 3 ESAC;
   THEN N := 1;
   ELSE N := 1;
   END;
   IF N = 1 THEN N := 2 END;
   WHILE N > 0; IF N = 1 THEN N := 0 END;
   N := 1
   IF N = 1 THEN N := 2 FI
   N := 3;
   WHILE N > 0; N := 0
ENDPROC
