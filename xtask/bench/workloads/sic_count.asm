. Counts to 5,000,000 twenty times. A word does not hold 100,000,000.
COUNT   START   0
FIRST   LDT     #20
ROUND   LDA     #0
MORE    ADD     #1
        COMP    LAST
        JLT     MORE
        TIXR    T
        JLT     ROUND
        STA     RESULT
        RSUB
LAST    WORD    5000000
RESULT  RESW    1
        END     FIRST
