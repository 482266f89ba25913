* Adds up a list of fullwords, and finds their mean.
* Try: toolchain show st,lt,bt,code s360_sum.asm
*
*;; memory: TOTAL = 131, MEAN = 26, REST = 1
SUM      START 0
         BALR  12,0               Register 12 gets the next address,
         USING *,12               and the assembler is told so.
         SR    2,2                The sum so far.
         SR    3,3                The index, which counts bytes.
         LA    4,COUNT            How many numbers are left.
LOOP     A     2,LIST(3)
         A     3,=F'4'
         BCT   4,LOOP
         ST    2,TOTAL
* A division needs its dividend in a pair of registers, here 2 and 3.
         SRDA  2,32
         D     2,=A(COUNT)
         ST    3,MEAN
         ST    2,REST
         BR    14
         LTORG
LIST     DC    F'12,45,-8,70,12'
COUNT    EQU   (*-LIST)/4
TOTAL    DS    F
MEAN     DS    F
REST     DS    F
         END   SUM
