% 2.2.2, 3.4.7: CASE, and its extension through :=.
OPERATOR := (INTEGER, LOGICAL) = ('&1=2;' 'IF(&2)&1=1;');
PROGRAM;
   INTEGER I; INTEGER*2 SHORT;
   DO I := 0 TO 6;
      WRITE (6) I:I(1);
      CASE I IN WRITE, ' a'; WRITE, 'A' OR WRITE, ' b'
      OUTCASE I - 2 IN WRITE, ' c'
      OR CASE I // 2 = 0 IN WRITE, ' even' OR WRITE, ' odd' ESAC
      OUT WRITE, ' out'
      ENDCASE
   END;
   CASE 2.9 IN WRITE (6) 'one' OR WRITE (6) 'two' OR WRITE (6) 'three' ESAC;
   SHORT := 3;
   CASE SHORT IN WRITE (6) 'one' OR OR WRITE (6) 'three' ESAC;
   CASE -1 IN WRITE (6) 'never' ESAC;
   I := 1;
   CASE I IN I := 2 OR I := 3 ESAC;
   WRITE (6) I:I(1)
ENDPROC
