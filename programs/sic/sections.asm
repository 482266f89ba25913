. Two control sections that the loader links, and a macro that calls from one into the other.
. It has something to see in each stage of `toolchain tui`.
.
.;; output: "144\n1728\n"
.;; memory: NUMBER = 1728
MAIN    START   0
SHOW    MACRO   &FACTOR
        LDA     NUMBER
        MUL     #&FACTOR
        STA     NUMBER
        +JSUB   PRINT
        MEND
        EXTDEF  NUMBER
        EXTREF  PRINT
FIRST   SHOW    12
        SHOW    12
HALT    J       HALT
NUMBER  WORD    12
.
. PRINT writes NUMBER in decimal. The digits come out last first, so they fill TEXT from its end.
PRINT   CSECT
        EXTREF  NUMBER
        +LDT    NUMBER
        LDX     #7
        LDS     #1
DIGIT   RMO     T,A
        DIV     #10
        RMO     A,B             what is left for the next round
        MUL     #10
        SUBR    A,T
        LDA     #48             the code of 0
        ADDR    T,A
        SUBR    S,X
        STCH    TEXT,X
        RMO     B,T
        COMPR   T,S
        JLT     WRITE
        J       DIGIT
WRITE   LDCH    TEXT,X
        WD      =X'05'
        TIX     #8
        JLT     WRITE
        RSUB
TEXT    RESB    7
        BYTE    X'0A'
        END     FIRST
