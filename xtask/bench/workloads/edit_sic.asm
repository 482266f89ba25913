SUMS    START   0
BUMP    MACRO   &WORD,&BY=1
        LDA     &WORD
        ADD     #&BY
        STA     &WORD
        MEND
---
. Part @ adds up a table.
        LDX     #0
        LDS     #3
LOOP@   LDA     SUM@
        ADD     TAB@,X      the next item
        STA     SUM@
        BUMP    SEEN@
        ADDR    S,X
        LDT     =12
        COMPR   X,T
        JLT     LOOP@
        BUMP    SUM@,BY=2
        J       NEXT@
TAB@    WORD    3,1,4,1
SUM@    WORD    0
SEEN@   WORD    0
        LTORG
NEXT@   LDA     SEEN@

---
        RSUB
        END
