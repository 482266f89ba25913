. Adds up a list on plain SIC. It writes to no device, so its result is the variables that it changes.
. X counts bytes, and SIC cannot add to X directly, so the index goes through A.
.
.;; memory: TOTAL = 108
SUM     START   1000
FIRST   LDX     INDEX
        LDA     TOTAL
        ADD     LIST,X
        STA     TOTAL
        LDA     INDEX
        ADD     THREE           a word has three bytes
        STA     INDEX
        COMP    BYTES
        JLT     FIRST
        RSUB                    L still holds its first value, so this ends the run
LIST    WORD    4,8,15,16,23,42
BYTES   WORD    18
THREE   WORD    3
INDEX   WORD    0
TOTAL   WORD    0
        END     FIRST
