        MACRO
        BUMP    &WORD, &BY=1
        MOVER   AREG, &WORD
        ADD     AREG, ='&BY'
        MOVEM   AREG, &WORD
        MEND
        START   100
---
; Part @ adds up a table, and prints the sum.
        MOVER   BREG, ='0'
LOOP@   MOVER   CREG, SUM@
        ADD     CREG, TAB@(BREG)    ; the next item
        MOVEM   CREG, SUM@
        BUMP    SEEN@
        ADD     BREG, ='1'
        COMP    BREG, ='4'
        BC      LT, LOOP@
        BUMP    SUM@, BY=2
        PRINT   SUM@
        BC      ANY, NEXT@
TAB@    DC      3, 1, 4, 1
SUM@    DC      0
SEEN@   DC      0
        LTORG
NEXT@   PRINT   SEEN@

---
        STOP
        END
