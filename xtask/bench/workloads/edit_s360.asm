        MACRO
        BUMP    &WORD,&BY=1
        L       1,&WORD
        A       1,=F'&BY'
        ST      1,&WORD
        MEND
SUMS    START   0
---
* Part @ adds up a table.
        BALR    12,0
        USING   *,12
        SR      2,2
LOOP@   L       3,SUM@
        A       3,TAB@(2)   the next item
        ST      3,SUM@
        BUMP    SEEN@
        LA      2,4(2)
        C       2,=F'16'
        BL      LOOP@
        BUMP    SUM@,BY=2
        B       NEXT@
TAB@    DC      F'3,1,4,1'
SUM@    DC      F'0'
SEEN@   DC      F'0'
        LTORG
NEXT@   L       4,SEEN@

---
        BR      14
        END
