comment 3.1, 3.2, 3.7: characters, comments, literals and semicolons.
        A COMMENT may run over lines, and hold 'quotes, IF and (
% a card comment hides this ;
        until its semicolon;
Program;
   integer a$, A#, a@, a_, $, _1, @X, Skip, COLUMN, I, F, include, MOD, int(2), flex_end, tmp1, main;;
   INTEGER A_NAME_THAT_IS_FAR_LONGER_THAN_THE_SIXTY_THREE_CHARACTERS_OF_FORTRAN_1,
           A_NAME_THAT_IS_FAR_LONGER_THAN_THE_SIXTY_THREE_CHARACTERS_OF_FORTRAN_2;
   A$ = 1; a# = 2; A@ = 3; A_ = 4; $ = 5; _1 = 6; @x = 7;
   write (6) a$:i(2), a#:i(2), a@:i(2), a_:i(2), $:i(2), _1:i(2), @x:i(2);
   skip := 2; column := % a comment inside a statement
      4; I := 3; F := 9; include := 1; COMMENT 100% harmless;
   WRITE (6) :COLUMN(COLUMN), I:I(I), :SKIP(SKIP - 1), F:I(Include);
   mod := 7; INT(2) := 2.5; FLEX_END := 1; TMP1 := 2; MAIN := 3;
   DO I := 1TO 9BY TMP1 WHILE I ^= 3; WRITE (6) MOD // INT(2) + flex_end + tmp1 + main:I(2) END;
   A_NAME_THAT_IS_FAR_LONGER_THAN_THE_SIXTY_THREE_CHARACTERS_OF_FORTRAN_1 := 1;
   A_NAME_THAT_IS_FAR_LONGER_THAN_THE_SIXTY_THREE_CHARACTERS_OF_FORTRAN_2 := 2;
   WRITE (6) A_NAME_THAT_IS_FAR_LONGER_THAN_THE_SIXTY_THREE_CHARACTERS_OF_FORTRAN_1:I(2);
   WRITE (6) 'It''s', "a ""b"" 'c'", ' 5%% ; & \n ! # COMMENT', ~TRUE:L(2), 1 ~= 2:L(2), 1 ¬< 2:L(2), 1 ^> 2:L(2);
   WRITE (6) 'a literal that is long enough to be broken across the lines of either form of Fortran, blanks    and all, ',
      'twice over if need be';
EndProc;
% The end.
