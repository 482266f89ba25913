. The square root of 2 by Newton's method: the next guess is the mean of the guess and 2 / guess.
. DIGITS gets the root times a million.
.
.;; memory: DIGITS = 1414213
ROOT    START   0
FIRST   LDF     TWO
        STF     GUESS
        LDT     #5              each round doubles the digits that are right
BETTER  LDF     TWO
        DIVF    GUESS
        ADDF    GUESS
        DIVF    TWO
        STF     GUESS
        TIXR    T
        JLT     BETTER
        +LDA    #1000000
        FLOAT
        MULF    GUESS
        FIX
        STA     DIGITS
        RSUB
TWO     BYTE    X'402800000000' a half, times 2 to the power 2
GUESS   RESF    1
DIGITS  RESW    1
        END     FIRST
