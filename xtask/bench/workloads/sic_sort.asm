. Sorts 8,000 scattered numbers by insertion. The next number is NEW * 75 + 74, modulo 65537.
SORT    START   0
FIRST   LDS     #3
        LDB     #0
MORE    LDA     NEW
        MUL     #75
        ADD     #74
        RMO     A,T
        DIV     =65537
        MUL     =65537
        SUBR    A,T
        STT     NEW
        LDX     FILLED
SHIFT   COMPR   X,B
        JEQ     PLACE
        LDA     LIST-3,X
        COMPR   T,A
        JLT     MOVE
PLACE   STT     LIST,X
        LDA     FILLED
        ADD     #3
        STA     FILLED
        COMP    =24000
        JLT     MORE
        RSUB
MOVE    STA     LIST,X
        SUBR    S,X
        J       SHIFT
        LTORG
NEW     WORD    1
FILLED  WORD    0
LIST    RESW    8000
        END     FIRST
