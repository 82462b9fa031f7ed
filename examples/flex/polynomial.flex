COMMENT Polynomials as a mode with operators of their own.

        Builds Chebyshev's polynomials by their recurrence, and then finds
        a root of a polynomial that it reads: its degree, its coefficients
        from the highest power down, and a first guess.

        flexfor --run polynomial.flex < polynomial.in;

% P(K) is the coefficient of x**(K - 1).
MODE POLY : REAL*8(12) READ(GETPOL) WRITE(PUTPOL);

OPERATOR
   := (POLY, POLY) = ('DO &S1 K&S2 = 1, 12; &S1 &1(K&S2) = &2(K&S2);'),
   := (POLY, INTEGER) = ('DO &S1 K&S2 = 2, 12; &S1 &1(K&S2) = 0; &1(1) = &2;'),
   - (POLY, POLY) = POLY ('DO &S1 K&S2 = 1, 12; &S1 &0(K&S2) = &1(K&S2) - &2(K&S2); &0'),
   * ((INTEGER, REAL*8), POLY) = POLY ('DO &S1 K&S2 = 1, 12; &S1 &0(K&S2) = &1*&2(K&S2); &0'),
   * (POLY, POLY) = POLY ('CALL TIMES(&0, &1, &2); &0'),
   SLOPE (POLY) = POLY ('DO &S1 K&S2 = 1, 11; &S1 &0(K&S2) = K&S2*&1(K&S2 + 1);' '&0(12) = 0; &0'),
   DEGREE (POLY) = INTEGER,
   AT (POLY, REAL*8) = REAL*8,
   ABS (REAL*8) = REAL*8;
PRIORITY AT = 900;

PROGRAM;
   POLY X, EARLIER, LATEST, NEXT, P;
   REAL*8 ROOT;
   INTEGER N;

   X := 0; X(2) := 1;
   EARLIER := 1; LATEST := X;
   DO N := 2 TO 6;
      NEXT := 2 * X * LATEST - EARLIER;
      EARLIER := LATEST; LATEST := NEXT;
      WRITE (6) 'T', N:I(1), ' =', LATEST
   END;

   % Newton's method.
   READ (5) P, ROOT;
   DO N := 1 TO 50 WHILE ABS(P AT ROOT) > 1D-12;
      ROOT := ROOT - P AT ROOT / SLOPE P AT ROOT
   END;
   WRITE (6) 'P  =', P, :SKIP, "P' =", SLOPE P;
   IF N > 50 THEN WRITE (6) 'no root found'
   ELSE WRITE (6) 'P is zero at', ROOT:F(14,10) FI
ENDPROC;

FUNCTION INTEGER DEGREE(P);
   POLY P;
   DO DEGREE := 11 DOWNTO 1 WHILE ¬(P(DEGREE + 1) < 0 | P(DEGREE + 1) > 0) END
ENDPROC;

% Horner's rule.
FUNCTION REAL*8 AT(P, X);
   POLY P; REAL*8 X; INTEGER K;
   AT := 0;
   DO K := 12 DOWNTO 1; AT := AT * X + P(K) END
ENDPROC;

SUBROUTINE TIMES(R, P, Q);
   POLY R, P, Q; INTEGER I, J;
   IF DEGREE P + DEGREE Q > 11 THEN WRITE (6) 'the degree is too high'; STOP FI;
   R := 0;
   DO I := 1 TO DEGREE P + 1;
      DO J := 1 TO DEGREE Q + 1; R(I + J - 1) := R(I + J - 1) + P(I) * Q(J) END
   END
ENDPROC;

SUBROUTINE GETPOL(P);
   POLY P; INTEGER K, N;
   P := 0;
   READ, N;
   IF N > 11 THEN WRITE (6) 'the degree is too high'; STOP FI;
   READ, DO (K := N + 1 DOWNTO 1, P(K))
ENDPROC;

SUBROUTINE PUTPOL(P);
   POLY P; INTEGER K;
   DO K := DEGREE P DOWNTO 0;
      IF ABS P(K + 1) > 0 THEN
         IF P(K + 1) < 0 THEN WRITE, ' -' ELSEIF K < DEGREE P THEN WRITE, ' +' FI;
         WRITE, ABS P(K + 1):F(5,1);
         CASE K + 1 IN OR WRITE, ' x' OUT WRITE, ' x^', K:I(1 + K / 10) ESAC
      FI
   END
ENDPROC
