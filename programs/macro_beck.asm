; Beck's notation: the name comes before MACRO, IF and WHILE replace jumps,
; and a label that starts with $ is made different in each expansion.
; Try: toolchain show all macro_beck.asm
;
;; case: the largest is in the middle
;; input: 4 -9 2
;; output: 4 9
;; case: all equal
;; input: 5 5 5
;; output: 5 5

ABS     MACRO   &X
        MOVER   BREG,='0'
        SUB     BREG,&X
        BC      LE,$SKIP
        MOVEM   BREG,&X
$SKIP   EQU     *
        MEND

LARGEST MACRO   &LIST,&SIZES
&I      SET     1
        WHILE   (&I LE %NITEMS(&LIST))
        IF      (&SIZES NE '')
        ABS     &LIST[&I]
        ENDIF
        IF      (&I GT 1)
        COMP    AREG,&LIST[&I]
        BC      GE,*+2
        ENDIF
        MOVER   AREG,&LIST[&I]
&I      SET     &I+1
        ENDW
        PRINT   AREG
        MEND

        START   100
        READ    P
        READ    Q
        READ    R
        LARGEST (P,Q,R)
        LARGEST (P,Q,R),YES
        STOP
P       DS      1
Q       DS      1
R       DS      1
        END
