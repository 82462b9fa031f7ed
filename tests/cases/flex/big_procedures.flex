% Multiple-precision numbers as arguments, results, array elements and loop indexes.
INCLUDE 'mp.flex';
MODE FRACTION : INTEGER*M(2);
OPERATOR FACT(INTEGER) = INTEGER*M, CUBE(INTEGER*M) = INTEGER*M, GCD(INTEGER*M, INTEGER*M) = INTEGER*M,
         SQUARE(INTEGER*M) = INTEGER*M ('SQR(&1)'), START(INTEGER*M), ADD(INTEGER*M, INTEGER*M),
         ABS(INTEGER*M) = INTEGER*M ('CALL MPE(&0,&1); IF(MPCLTW(&0,0)) CALL MPE(&0,MPN(&0)); &0'),
         + (FRACTION, FRACTION) = FRACTION ('CALL FRADD(&0,&1,&2); &0'),
         := (FRACTION, FRACTION) = ('CALL MPE(&1(1),&2(1)); CALL MPE(&1(2),&2(2));');
FUNCTION INTEGER*M FACT(N); INTEGER N, I; FACT := 1; DO I := 2 TO N; FACT := FACT * I END ENDPROC;
FUNCTION INTEGER*M CUBE(X); INTEGER*M X; IF X = 0 THEN RETURN FI; CUBE := X * X * X ENDPROC;
FUNCTION INTEGER*M SQR(X); INTEGER*M X; SQR := X; SQR := SQR * X ENDPROC;
FUNCTION INTEGER*M GCD(A, B);
   INTEGER*M A, B, R;
   WHILE B ¬= 0; R := A // B; A := B; B := R END;
   GCD := A
ENDPROC;
SUBROUTINE FRADD(C, A, B);
   FRACTION A, B, C; INTEGER*M G;
   C(1) := A(1) * B(2) + B(1) * A(2); C(2) := A(2) * B(2);
   G := GCD(+C(1), +C(2)); C(1) := C(1) / G; C(2) := C(2) / G
ENDPROC;
SUBROUTINE START(X);
   INTEGER*M X, SUM;
   SUM := X - X + X; RETURN;
   ENTRY ADD(Y, TOTAL);
   INTEGER*M Y, TOTAL;
   SUM := SUM + Y + Y; TOTAL := SUM
ENDPROC;
PROGRAM;
   INTEGER*M A, B, K, F(30); FRACTION H, T; INTEGER I, SMALL(3);
   WRITE (6) FACT(20) + FACT(21), FACT(25) / FACT(23), CUBE(CUBE(MP 100 + 1)), CUBE(MP 0), SQUARE(FACT(3) - 9);
   A := 5; B := A; A := A + 1; WRITE (6) A, ABS(-B), K;
   F(1) := 1; DO I := 2 TO 30; F(I) := F(I - 1) * 1000 END; WRITE (6) F(9);
   WRITE (6) DO (K := MP 10 ** 20 TO MP '100000000000000000004' BY 2, K // 1000:I(2)), DO (K := 2 DOWNTO 1, K:I(2));
   H(2) := 1; T(1) := 1; DO I := 1 TO 50; T(2) := I; H := H + T END; WRITE (6) H;
   CALL START(MP 2 ** 70); CALL ADD(MP 2 ** 69, A); WRITE (6) A = MP 2 ** 71:L(1);
   SMALL(2) := 7; K := 2; I := K; WRITE (6) SMALL(K):I(2), I:I(2), 100 / K:I(3), 7 - K:I(2), K ** -1:I(2), K:I(0), A:I(3);
   CASE K IN WRITE, ' one' OR WRITE, ' two' ESAC;
   READ (5) A, B:I(6), K; WRITE (6) A, B, K
ENDPROC
