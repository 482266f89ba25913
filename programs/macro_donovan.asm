; Donovan's notation: a label parameter, and a macro that defines macros.
; Try: toolchain show all --book donovan macro_donovan.asm
;
;; input: 3
;; output: 6 18 4 12 2 6

        MACRO
        DEFINE  &NAME, &FACTOR
        MACRO
&LAB    &NAME   &ARG
&LAB    MOVER   AREG, &ARG
        MULT    AREG, ='&FACTOR'
        PRINT   AREG
        MEND
        MEND

        DEFINE  TWICE, 2
        DEFINE  SIXFOLD, 6

        START   100
        READ    N
AGAIN   TWICE   N
        SIXFOLD N
        DECM    N
        BC      GT, AGAIN
        STOP
N       DS      1
        END
