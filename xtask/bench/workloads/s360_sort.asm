* Sorts 8,000 scattered numbers by insertion. The next number is the last * 75 + 74, modulo 65537.
SORT     START 0
         USING *,15
         LA    NEW,1
         LA    FOUR,4
MORE     LR    1,NEW
         M     0,=F'75'
         A     1,=F'74'
         D     0,=F'65537'
         LR    NEW,0
         LTR   HOLE,FILLED
         BZ    PLACE
SHIFT    L     BEFORE,LIST-4(HOLE)
         CR    BEFORE,NEW
         BNH   PLACE
         ST    BEFORE,LIST(HOLE)
         SR    HOLE,FOUR
         BP    SHIFT
PLACE    ST    NEW,LIST(HOLE)
         AR    FILLED,FOUR
         C     FILLED,=F'32000'
         BL    MORE
         BR    14
         LTORG
NEW      EQU   2
HOLE     EQU   3
FOUR     EQU   4
FILLED   EQU   5
BEFORE   EQU   6
LIST     DS    8000F
         END
