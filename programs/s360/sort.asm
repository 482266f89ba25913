* Sorts years by counting how often each one occurs.
* The 8000 bytes of counters push the list out of reach of the first
* base register, so a second one is loaded for it.
* Try: toolchain show bt,code s360_sort.asm
*
*;; memory: YEARS = 1946 1957 1964 1964 1972 1999
SORT     START 0
         USING *,15
         L     13,=A(YEARS)
         USING YEARS,13
* BXLE adds the even register, and tests against the odd one after it.
         LA    STEP,4
         LA    LIMIT,SIZE-4
         SR    INDEX,INDEX
COUNT    L     SLOT,YEARS(INDEX)
         SLL   SLOT,2             Each counter takes four bytes.
         L     TIMES,TALLY(SLOT)
         LA    TIMES,1(TIMES)
         ST    TIMES,TALLY(SLOT)
         BXLE  INDEX,STEP,COUNT
* Now each year is written back as often as it was counted.
         SR    INDEX,INDEX
         SR    SLOT,SLOT
LOOK     L     TIMES,TALLY(SLOT)
         S     TIMES,=F'1'
         BM    NEXT
         ST    TIMES,TALLY(SLOT)
         LR    1,SLOT
         SRL   1,2
         ST    1,YEARS(INDEX)
         BXLE  INDEX,STEP,LOOK
         BR    14
NEXT     AR    SLOT,STEP
         B     LOOK
         DROP  13
         LTORG
INDEX    EQU   2
SLOT     EQU   3
STEP     EQU   4
LIMIT    EQU   STEP+1
TIMES    EQU   6
TALLY    DS    2000F
YEARS    DC    F'1972,1964,1999,1946,1964,1957'
SIZE     EQU   *-YEARS
         END
