% 3.1.4, 3.5.6: constants, and the modes that the predefined operators give.
OPERATOR M(INTEGER*2) = STRING('" I2"'), M(INTEGER) = STRING('" I4"'), M(REAL) = STRING('" R4"'),
         M(REAL*8) = STRING('" R8"'), M(COMPLEX) = STRING('" C8"'), M(COMPLEX*16) = STRING('" C16"'),
         M(LOGICAL*1) = STRING('" L1"'), M(LOGICAL) = STRING('" L4"'), M(STRING) = STRING('&1');
PROGRAM;
   INTEGER*2 S; INTEGER I; REAL X; REAL*8 Y; COMPLEX Z; COMPLEX*16 W; LOGICAL*1 B; LOGICAL L;
   WRITE (6) M 1, M 1S, M -1S, M -(1S), M 1., M .5, M 1E3, M 1.e-3, M 1D0, M 1I, M 1.5E1I, M 1D0I, M TRUE, M ' text';
   S := 300; I := 7.9; X := 2.5D0; Y := 1.5 + 9I; Z := 1D0 + 2D0I; W := 1 - 1I; B := TRUE; L := B;
   WRITE (6) M(S * S), M(S + X), M(I / Y), M(Y * Z), M(Z - W), M(S ** S), M(X ** Y), M(Z ** S), M(B & B), M(¬B), M(S // S);
   WRITE (6) S * S:I(6), -S:I(5), I / 2:I(2), I:I(2), X * Y:F(5,2), Y * Z:F(5,1), Z * W:F(5,1), Z ** 2:F(5,1);
   WRITE (6) B & B:L(2), B | ¬L:L(2), ¬B:L(2), S > X:L(2), Y <= I:L(2), S >= 300:L(2), X = 2.5:L(2);
   WRITE (6) -7 // 3:I(3), 7 // -3:I(3), S // 7S:I(3), X // 1:F(4,1), 8 // Y:F(4,1), 2S ** 15S:I(6), -2.5I:F(5,1);
   S := X; X := W; Z := Y; W := Z; B := ¬L; I := W;
   WRITE (6) S:I(2), X:F(4,1), W:F(4,1), B:L(2), I:I(2), -32768S
ENDPROC
