; A macro that looks at its arguments. T' tells a number from a symbol,
; and L' gives the number of words that a symbol was declared with.
; A GBL variable outlives a call, so it can count the calls.
;
;; output: 7 7 7 2 2 2

        MACRO
        FILL    &AREA, &VALUE
        GBL     &FILLS
        LCL     &I
&FILLS  SET     &FILLS+1
        AIF     (T'&VALUE EQ 'N') .NUMBER
        MOVER   AREG, &VALUE
        AGO     .STORE
.NUMBER MOVER   AREG, ='&VALUE'
.STORE  ANOP
        REPT    L'&AREA
        MOVEM   AREG, &AREA+&I
        PRINT   &AREA+&I
&I      SET     &I+1
        ENDM
        MEND

        MACRO
        REPORT
        GBL     &FILLS
        PRINT   ='&FILLS'
        MEND

        START   100
        FILL    TRIPLE, 7
        FILL    PAIR, TWO
        REPORT
        STOP
TWO     DC      2
TRIPLE  DS      3
PAIR    DS      2
        END
